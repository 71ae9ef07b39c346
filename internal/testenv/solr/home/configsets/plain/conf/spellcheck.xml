<!-- A core with Solr's own spellcheck and suggest components. -->
<config>
  <luceneMatchVersion>9.12</luceneMatchVersion>
  <schemaFactory class="ClassicIndexSchemaFactory"/>
  <indexConfig><lockType>none</lockType></indexConfig>
  <initParams path="/**">
    <lst name="defaults"><str name="df">text</str><str name="echoParams">explicit</str></lst>
  </initParams>

  <searchComponent name="spellcheck" class="solr.SpellCheckComponent">
    <str name="queryAnalyzerFieldType">text</str>
    <lst name="spellchecker">
      <str name="name">default</str>
      <str name="field">text</str>
      <str name="classname">solr.DirectSolrSpellChecker</str>
    </lst>
  </searchComponent>
  <requestHandler name="/select" class="solr.SearchHandler">
    <arr name="last-components"><str>spellcheck</str></arr>
  </requestHandler>
  <requestHandler name="/query" class="solr.SearchHandler">
    <lst name="defaults"><str name="wt">json</str><str name="indent">true</str></lst>
  </requestHandler>
  <requestHandler name="/spell" class="solr.SearchHandler">
    <lst name="defaults"><str name="spellcheck">on</str><str name="spellcheck.collate">true</str></lst>
    <arr name="last-components"><str>spellcheck</str></arr>
  </requestHandler>
  <!-- A site's own handler, with settings that a request does not show. -->
  <requestHandler name="/site/find" class="solr.SearchHandler">
    <lst name="defaults">
      <str name="defType">edismax</str><str name="qf">title brand</str><str name="mm">100%</str>
      <str name="wt">xml</str>
    </lst>
    <lst name="appends"><str name="fq">-brand_s:hidden</str></lst>
    <lst name="invariants"><str name="spellcheck">true</str></lst>
    <arr name="last-components"><str>spellcheck</str></arr>
  </requestHandler>
  <!-- One that looks up exact values. -->
  <requestHandler name="/site/maker" class="solr.SearchHandler">
    <lst name="defaults"><str name="defType">edismax</str><str name="qf">maker</str></lst>
  </requestHandler>

  <searchComponent name="suggest" class="solr.SuggestComponent">
    <lst name="suggester">
      <str name="name">default</str>
      <str name="field">title</str>
      <str name="lookupImpl">FuzzyLookupFactory</str>
      <str name="dictionaryImpl">DocumentDictionaryFactory</str>
      <str name="suggestAnalyzerFieldType">text</str>
      <str name="buildOnStartup">false</str>
    </lst>
  </searchComponent>
  <requestHandler name="/suggest" class="solr.SearchHandler">
    <lst name="defaults"><str name="suggest">true</str><str name="suggest.dictionary">default</str></lst>
    <arr name="components"><str>suggest</str></arr>
  </requestHandler>
</config>
