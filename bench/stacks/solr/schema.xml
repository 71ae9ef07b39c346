<schema name="titles" version="1.7">
  <uniqueKey>id</uniqueKey>
  <fieldType name="string" class="solr.StrField"/>
  <fieldType name="plain" class="solr.TextField">
    <analyzer><tokenizer name="standard"/><filter name="lowercase"/><filter name="asciiFolding"/></analyzer>
  </fieldType>
  <fieldType name="stemmed" class="solr.TextField">
    <analyzer>
      <tokenizer name="standard"/><filter name="lowercase"/><filter name="asciiFolding"/>
      <filter name="englishPossessive"/><filter name="porterStem"/>
    </analyzer>
  </fieldType>

  <field name="id" type="string" required="true"/>
  <field name="title" type="stemmed"/>
  <field name="plain" type="plain" stored="false"/>
  <copyField source="title" dest="plain"/>
</schema>
