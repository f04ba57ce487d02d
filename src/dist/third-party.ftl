<#-- The developers stand in for a copyright notice where a jar has none. -->
The libraries in lib/kernelpool.jar, as their poms describe them. README.txt says where the texts are.
<#list dependencyMap as entry>
<#assign library = entry.getKey()/>
<#assign people = []/>
<#list library.developers as each><#if each.name?has_content><#assign people += [each.name]/></#if></#list>

${library.groupId}:${library.artifactId}:${library.version}
  Licence: ${entry.getValue()?join("; ")}
<#if library.url?has_content>
  Home: ${library.url}
</#if>
<#if people?has_content>
  By: ${people[0..*3]?join(", ")}<#if people?size gt 3> and others</#if>
</#if>
</#list>
