<catalog xmlns="urn:oasis:names:tc:entity:xmlns:xml:catalog">
  <public publicId="-//Example//DTD Recipes//EN" uri="recipes.dtd"/>
  <system systemId="http://example.org/recipes.dtd" uri="recipes.dtd"/>
</catalog>
