package io.kernelpool.wire;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import io.kernelpool.core.input.InputKind;
import io.kernelpool.core.input.Outcome;
import io.kernelpool.core.input.Reading;
import io.kernelpool.engine.result.Rejected;
import io.kernelpool.support.ConfluentRecords;
import io.kernelpool.support.Events;
import io.kernelpool.support.Logged;
import io.kernelpool.support.Node;
import io.kernelpool.support.RegistryStandIn;
import io.kernelpool.wire.registry.SchemaRegistry;
import java.io.IOException;
import java.net.URI;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.time.Clock;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import org.apache.avro.Schema;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SchemaRegistryTest {
  private static final String OLDER =
      "{'type':'record','name':'Seen','fields':[{'name':'series','type':'string'},{'name':'target','type':'string'},{'name':'value','type':'int'}]}";
  private static final String NEWER =
      "{'type':'record','name':'Outcome','namespace':'acme','fields':[{'name':'source','type':{'type':'map','values':'string'}},{'name':'value','type':'float'},"
          + "{'name':'observedAt','type':{'type':'long','logicalType':'timestamp-micros'}},{'name':'target','type':'string'},{'name':'series','type':'string'}]}";

  private RegistryStandIn standIn;
  private SchemaRegistry registry;

  @BeforeEach
  void start() throws IOException {
    standIn = new RegistryStandIn();
    registry = new SchemaRegistry(URI.create(standIn.url()), null);
  }

  @AfterEach
  void stop() {
    registry.close();
    standIn.close();
  }

  private byte[] framed(String schemaText, String json) throws IOException {
    Schema schema = ConfluentRecords.schema(schemaText);
    return ConfluentRecords.framed(standIn.register(schema.toString()), schema, json);
  }

  private Reading decode(byte[] bytes) {
    return new InputDecoder(registry, Clock.systemUTC())
        .decode(bytes, InputKind.OUTCOMES, Events.HERE, kind -> 5000);
  }

  @Test
  void olderAndNewerWriterSchemasAreReadByFieldName() throws IOException {
    assertThat(decode(framed(OLDER, "{'series':'s','target':'t','value':3}")))
        .isEqualTo(Events.outcome("t", 5, 3));
    assertThat(
            decode(
                framed(
                    NEWER,
                    "{'source':{'a':'b'},'value':0.5,'observedAt':9000000,'target':'t','series':'s'}")))
        .isEqualTo(Events.outcome("t", 9, 0.5));
  }

  @Test
  void anIdThatTheRegistryLacksIsMalformed() {
    assertThat(((Rejected) decode(new byte[] {0, 0, 0, 0, 9, 1})).message())
        .contains("schema id 9");
  }

  @Test
  void anOutageDelaysAnEventAndDoesNotRejectIt() throws IOException {
    byte[] event = framed(OLDER, "{'series':'s','target':'t','value':3}");
    standIn.setDown(true);
    CompletableFuture<Reading> reading = CompletableFuture.supplyAsync(() -> decode(event));
    await().until(() -> standIn.refused() >= 3);
    assertThat(reading).isNotDone();
    standIn.setDown(false);
    assertThat(reading).succeedsWithin(Node.PATIENCE).isInstanceOf(Outcome.class);
  }

  @Test
  void aPageThatIsNotFoundIsAnOutageUnlessTheRegistrySaysSo() throws IOException {
    byte[] event = framed(OLDER, "{'series':'s','target':'t','value':3}");
    standIn.script("/schemas/ids/1", 404, Map.of("message", "no such route"));
    CompletableFuture<Reading> reading = CompletableFuture.supplyAsync(() -> decode(event));
    await().until(registry::isWaiting);
    assertThat(reading).isNotDone();
    standIn.unscript("/schemas/ids/1");
    assertThat(reading).succeedsWithin(Node.PATIENCE).isInstanceOf(Outcome.class);
    assertThat(registry.isWaiting()).isFalse();
  }

  @Test
  void jsonSchemaRecordsAreReadAlikeWithOrWithoutARegistry() {
    byte[] event =
        ConfluentRecords.framed(
            7, "{\"series\":\"s\",\"target\":\"t\",\"value\":3}".getBytes(UTF_8));
    standIn.script("/schemas/ids/7", 200, Map.of("schemaType", "JSON", "schema", "{}"));
    assertThat(decode(event)).isEqualTo(Events.outcome("t", 5, 3));
    assertThat(((Rejected) decode(Arrays.copyOf(event, 20))).message()).contains("not valid JSON");
    standIn.script("/schemas/ids/8", 200, Map.of("schemaType", "PROTOBUF", "schema", ""));
    assertThat(((Rejected) decode(ConfluentRecords.framed(8, new byte[2]))).message())
        .contains("is PROTOBUF");
    registry.close();
    assertThat(
            new InputDecoder(null, Clock.systemUTC())
                .decode(event, InputKind.OUTCOMES, Events.HERE, kind -> 5000))
        .isEqualTo(Events.outcome("t", 5, 3));
  }

  @Test
  void theSchemaMayBeNamedInAHeaderByItsIdOrItsGuid() throws IOException {
    byte[] event = framed(OLDER, "{'series':'s','target':'t','value':3}");
    UUID guid = UUID.fromString("0f1e2d3c-4b5a-6978-8796-a5b4c3d2e1f0");
    standIn.script("/schemas/guids/" + guid, 200, Map.of("schema", OLDER.replace('\'', '"')));
    byte[] byGuid =
        ByteBuffer.allocate(17)
            .put((byte) 1)
            .putLong(guid.getMostSignificantBits())
            .putLong(guid.getLeastSignificantBits())
            .array();
    for (byte[] header : List.of(Arrays.copyOf(event, 5), byGuid)) {
      assertThat(
              new InputDecoder(registry, Clock.systemUTC())
                  .decode(
                      Arrays.copyOfRange(event, 5, event.length),
                      header,
                      InputKind.OUTCOMES,
                      Events.HERE,
                      kind -> 5000))
          .isEqualTo(Events.outcome("t", 5, 3));
    }
  }

  @Test
  void referencesABadDefaultAndAHyphenDoNotStopASchemaBeingRead() throws IOException {
    String kind = "{'type':'enum','name':'Kind','namespace':'acme-risk','symbols':['t']}";
    String source =
        "{'type':'record','name':'Source','namespace':'acme-risk','fields':[{'name':'kind','type':'Kind'}]}";
    String seen =
        "{'type':'record','name':'Seen','namespace':'acme-risk','fields':[{'name':'series','type':'string','default':null},"
            + "{'name':'source','type':'Source'},{'name':'target','type':'Kind'},{'name':'value','type':'int'}]}";
    Map<String, Object> toKind = Map.of("name", "acme-risk.Kind", "subject", "kind", "version", 2);
    Map<String, Object> toSource =
        Map.of("name", "acme-risk.Source", "subject", "a source", "version", 1);
    standIn.script("/subjects/kind/versions/2", 200, Map.of("schema", kind.replace('\'', '"')));
    standIn.script(
        "/subjects/a source/versions/1",
        200,
        Map.of("schema", source.replace('\'', '"'), "references", List.of(toKind)));
    standIn.script(
        "/schemas/ids/4",
        200,
        Map.of("schema", seen.replace('\'', '"'), "references", List.of(toSource, toKind)));
    assertThat(decode(ConfluentRecords.framed(4, new byte[] {2, 's', 0, 0, 6})))
        .isEqualTo(Events.outcome("t", 5, 3));
  }

  @Test
  void anAccountThatMayNotRegisterLooksItsSchemaUp() {
    standIn.script("/subjects/out-value/versions", 403, Map.of("error_code", 40301));
    try (Logged log = new Logged()) {
      CompletableFuture<byte[]> written =
          CompletableFuture.supplyAsync(
              () ->
                  new WireFormat(WireFormat.Encoding.AVRO, registry)
                      .encode(Events.outcome("t", 5, 3), "out"));
      await().until(registry::isWaiting);
      assertThat(log.text()).contains("subject out-value", "may not register it (HTTP 403)");
      standIn.script("/subjects/out-value", 200, Map.of("id", 42));
      assertThat(written.join()).startsWith(0, 0, 0, 0, 42);
    }
  }

  @Test
  void anyAddressOfAListWillDoThoughOthersAreDownOrLagging() throws IOException {
    byte[] event = framed(OLDER, "{'series':'s','target':'t','value':3}");
    try (RegistryStandIn lagging = new RegistryStandIn()) {
      String down = "http://127.0.0.1:" + Node.freePort();
      registry =
          new SchemaRegistry(down + ", " + lagging.url() + "," + standIn.url(), null, Map.of());
      assertThat(decode(event)).isEqualTo(Events.outcome("t", 5, 3));
    }
  }

  /** Making a client contacts nothing and looks up no name. */
  @Test
  void aHostNameMayHaveAnUnderscore() {
    assertThat(
            new SchemaRegistry(
                "http://me:a,b@schema_registry:8081/,https://other_one/api", null, Map.of()))
        .hasToString("http://schema_registry:8081, https://other_one/api");
    for (String bad :
        List.of(
            "",
            "registry:8081",
            "ftp://me:hunter2@registry",
            "http://",
            "http://a b",
            "http://a:x")) {
      assertThatThrownBy(() -> new SchemaRegistry(bad, null, Map.of()), bad)
          .hasMessageContaining("must be an http or https URL")
          .hasMessageNotContaining("hunter2");
    }
  }

  @Test
  void aPrivateCertificateIsWaitedOnWithItsCauseUntilItIsTrusted(@TempDir Path folder)
      throws Exception {
    Path keys = folder.resolve("keys.p12");
    standIn.close();
    standIn = RegistryStandIn.withTls(keys, "hunter2");
    registry = new SchemaRegistry(standIn.url(), null, Map.of());
    try (Logged log = new Logged()) {
      registry.startCheck();
      assertThat(registry.isWaiting()).isTrue();
      assertThat(log.text())
          .contains("certification path", "schema.registry.ssl.truststore.location")
          .doesNotContain("hunter2");
    }
    registry.close();
    String location = "schema.registry.ssl.truststore.location";
    registry =
        new SchemaRegistry(
            standIn.url(),
            null,
            Map.of(
                location, keys.toString(), "schema.registry.ssl.truststore.password", "hunter2"));
    registry.startCheck();
    assertThat(registry.isWaiting()).isFalse();
    assertThat(decode(framed(OLDER, "{'series':'s','target':'t','value':3}")))
        .isInstanceOf(Outcome.class);
    assertThatThrownBy(() -> new SchemaRegistry(standIn.url(), null, Map.of(location, "none.p12")))
        .hasMessageContainingAll("schema.registry.ssl", "none.p12");
  }

  @Test
  void wrongCredentialsAreWaitedOutUntilTheClientIsClosed() throws IOException {
    registry = new SchemaRegistry(URI.create(standIn.url()), "reader:wrong");
    byte[] event = framed(OLDER, "{'series':'s','target':'t','value':3}");
    CompletableFuture<Reading> reading = CompletableFuture.supplyAsync(() -> decode(event));
    await().until(() -> standIn.refused() >= 2);
    registry.close();
    assertThat(reading)
        .failsWithin(Node.PATIENCE)
        .withThrowableThat()
        .withMessageNotContaining("hunter2");
  }
}
