<x:stylesheet version="3.0" xmlns:x="http://www.w3.org/1999/XSL/Transform" expand-text="yes">
<x:mode name="m" on-no-match="shallow-copy"/><x:key name="k" match="@a/b" use="."/>
<x:template match="/|a[@b]" mode="#all"><x:param name="p" select="/.."/><x:variable name="v" select="@c"/>
<x:apply-templates select="$p|b" mode="m"><x:sort select="."/></x:apply-templates><x:call-template name="n"/>
<x:choose><x:when test="$v=1">{$v/d}&amp;</x:when><x:when test="@c=1"/><x:otherwise><x:next-match/></x:otherwise></x:choose></x:template>
<!-- xpisect disable=empty-path -->
<x:template match="c/a" priority=".5" use-when="$u"><x:for-each select="(a|b)[self::a]"><p q="{@r/s}"/></x:for-each></x:template>
<x:template name="n"><x:iterate select="*"><x:param name="i"/><x:if test="a and not(a)"/></x:iterate></x:template>
</x:stylesheet>
