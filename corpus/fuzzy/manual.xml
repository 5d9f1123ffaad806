<book xmlns="urn:manual">
  <title>Engines</title>
  <chapter>
    <info>
      <title>Starting</title>
    </info>
    <section>
      <para>Turn the key.</para>
      <title>In winter</title>
    </section>
  </chapter>
</book>
