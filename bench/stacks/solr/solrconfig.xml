<config>
  <luceneMatchVersion>9.12</luceneMatchVersion>
  <schemaFactory class="ClassicIndexSchemaFactory"/>
  <indexConfig><lockType>none</lockType></indexConfig>
  <searchComponent name="spellcheck" class="solr.SpellCheckComponent">
    <str name="queryAnalyzerFieldType">plain</str>
    <lst name="spellchecker">
      <str name="name">default</str>
      <str name="classname">solr.DirectSolrSpellChecker</str>
      <str name="field">plain</str>
    </lst>
    <lst name="spellchecker">
      <str name="name">wordbreak</str>
      <str name="classname">solr.WordBreakSolrSpellChecker</str>
      <str name="combineWords">true</str>
      <str name="breakWords">true</str>
      <str name="field">plain</str>
    </lst>
  </searchComponent>
  <requestHandler name="/select" class="solr.SearchHandler">
    <arr name="last-components"><str>spellcheck</str></arr>
  </requestHandler>
</config>
