<?xml version="1.0" encoding="UTF-8"?>{# GBIF's profile fixes the order of these elements. #}
<eml:eml xmlns:eml="https://eml.ecoinformatics.org/eml-2.2.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
  xsi:schemaLocation="https://eml.ecoinformatics.org/eml-2.2.0 https://rs.gbif.org/schema/eml-gbif-profile/1.3/eml.xsd"
  packageId="{{ package }}" system="http://gbif.org" scope="system" xml:lang="eng">
  <dataset>
    <title xml:lang="eng">{{ dataset.title }}</title>
    <creator>{% include "assessment/reports/eml_party.xml" %}</creator>
    <metadataProvider>{% include "assessment/reports/eml_party.xml" %}</metadataProvider>
    <pubDate>{{ now.date.isoformat }}</pubDate>
    <language>eng</language>
    <abstract>{% if dataset.fishery.is_simulated %}
      <para>These records are simulated to demonstrate software. They describe no real trips and must not be published.</para>{% endif %}
      <para>Trips and catches that recreational anglers reported at {{ dataset.water }}. Each event is one party's day of fishing, with its effort. Trips that caught nothing are included.</para>
    </abstract>
    <keywordSet>
      <keyword>Samplingevent</keyword>
      <keywordThesaurus>GBIF Dataset Type Vocabulary: http://rs.gbif.org/vocabulary/gbif/dataset_type_2015-07-10.xml</keywordThesaurus>
    </keywordSet>
    <intellectualRights>
      <para>This work is made available under <ulink url="{{ dataset.licence.address }}"><citetitle>{{ dataset.licence.title }}</citetitle></ulink>.</para>
    </intellectualRights>
    <coverage>{% if bounds %}
      <geographicCoverage>
        <geographicDescription>{{ dataset.water }}</geographicDescription>
        <boundingCoordinates>{% for side, degrees in bounds.items %}
          <{{ side }}BoundingCoordinate>{{ degrees }}</{{ side }}BoundingCoordinate>{% endfor %}
        </boundingCoordinates>
      </geographicCoverage>{% endif %}
      <temporalCoverage>
        <rangeOfDates>
          <beginDate><calendarDate>{{ first.isoformat }}</calendarDate></beginDate>
          <endDate><calendarDate>{{ last.isoformat }}</calendarDate></endDate>
        </rangeOfDates>
      </temporalCoverage>
      <taxonomicCoverage>{% for species in dataset.species %}
        <taxonomicClassification>
          <taxonRankValue>{{ species.scientific_name }}</taxonRankValue>
          <commonName>{% firstof species.name_en species.name_ja %}</commonName>
        </taxonomicClassification>{% endfor %}
      </taxonomicCoverage>
    </coverage>
    <contact>{% include "assessment/reports/eml_party.xml" %}</contact>
    <methods>
      <methodStep><description><para>Anglers identified and counted their own fish, kept and released, on catch sheets collected with Creelbook. A released fish may be caught and counted again. Voided sheets and known duplicates are left out.</para></description></methodStep>
      <methodStep><description><para>Each of the listed species that a trip did not catch is recorded as absent. That means not caught, and not that the species is missing from the water.</para></description></methodStep>
      <methodStep><description><para>Coordinates are the centre of the fishing zone. Where a sheet names no zone, they are the centre of the whole water.</para></description></methodStep>
    </methods>
  </dataset>
  <additionalMetadata>
    <metadata>
      <gbif>
        <dateStamp>{{ now.isoformat }}</dateStamp>
        <hierarchyLevel>dataset</hierarchyLevel>
        <citation>{{ dataset.publisher }} ({{ now|date:"Y" }}). {{ dataset.title }}. Sampling event dataset.</citation>
      </gbif>
    </metadata>
  </additionalMetadata>
</eml:eml>
