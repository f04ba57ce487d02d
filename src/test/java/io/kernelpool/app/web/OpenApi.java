package io.kernelpool.app.web;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.kernelpool.support.Jsons;
import org.yaml.snakeyaml.Yaml;

/** Holds an answer to the OpenAPI document: each of its fields must be there, with its type. */
final class OpenApi {
  private final JsonNode document;

  OpenApi(String yaml) {
    document = Jsons.MAPPER.valueToTree(new Yaml().load(yaml));
  }

  void check(String route, JsonNode answer) {
    check(
        route,
        answer,
        document
            .get("paths")
            .path(route)
            .at("/get/responses/200/content/application~1json/schema"));
  }

  private void check(String where, JsonNode value, JsonNode reference) {
    assertThat(reference.isMissingNode()).as(where + " is not described").isFalse();
    JsonNode schema = resolved(reference);
    if (!schema.has("type")) {
      return;
    }
    if (value.isNull()) {
      assertThat(schema.path("nullable").asBoolean()).as(where + " may be null").isTrue();
      return;
    }
    String type = schema.get("type").asText();
    assertThat(
            type.equals("integer") && value.isIntegralNumber() ? type : value.getNodeType().name())
        .as(where)
        .isEqualToIgnoringCase(type);
    if (value.isArray()) {
      value.forEach(item -> check(where + "[]", item, schema.path("items")));
    }
    value.forEachEntry(
        (name, field) ->
            check(
                where + "." + name,
                field,
                schema.path("properties").has(name)
                    ? schema.get("properties").get(name)
                    : schema.path("additionalProperties")));
  }

  private JsonNode resolved(JsonNode schema) {
    if (schema.has("$ref")) {
      return resolved(document.requiredAt(schema.get("$ref").asText().substring(1)));
    }
    if (!schema.has("allOf")) {
      return schema;
    }
    ObjectNode merged = Jsons.MAPPER.createObjectNode().put("type", "object");
    ObjectNode properties = merged.putObject("properties");
    schema
        .get("allOf")
        .forEach(part -> properties.setAll((ObjectNode) resolved(part).get("properties")));
    return merged;
  }
}
