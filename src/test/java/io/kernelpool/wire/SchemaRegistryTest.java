package io.kernelpool.wire;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.kernelpool.event.InputKind;
import io.kernelpool.event.Outcome;
import io.kernelpool.event.Reading;
import io.kernelpool.event.Rejected;
import io.kernelpool.support.Events;
import io.kernelpool.support.Node;
import io.kernelpool.support.RegistryStandIn;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.URI;
import java.nio.ByteBuffer;
import java.time.Clock;
import java.util.concurrent.CompletableFuture;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericDatumReader;
import org.apache.avro.generic.GenericDatumWriter;
import org.apache.avro.io.DecoderFactory;
import org.apache.avro.io.Encoder;
import org.apache.avro.io.EncoderFactory;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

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
    Schema schema = new Schema.Parser().parse(schemaText.replace('\'', '"'));
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    bytes.write(
        ByteBuffer.allocate(5).put((byte) 0).putInt(standIn.register(schema.toString())).array());
    Encoder encoder = EncoderFactory.get().directBinaryEncoder(bytes, null);
    new GenericDatumWriter<>(schema)
        .write(
            new GenericDatumReader<>(schema)
                .read(null, DecoderFactory.get().jsonDecoder(schema, json.replace('\'', '"'))),
            encoder);
    return bytes.toByteArray();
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
