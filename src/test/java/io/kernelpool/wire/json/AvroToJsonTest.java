package io.kernelpool.wire.json;

import static org.assertj.core.api.Assertions.assertThat;

import io.kernelpool.core.error.Reason;
import io.kernelpool.core.input.InputKind;
import io.kernelpool.core.input.Outcome;
import io.kernelpool.core.input.Reading;
import io.kernelpool.core.value.Value;
import io.kernelpool.engine.result.Rejected;
import io.kernelpool.support.ConfluentRecords;
import io.kernelpool.support.Events;
import io.kernelpool.support.RegistryStandIn;
import io.kernelpool.wire.InputDecoder;
import io.kernelpool.wire.registry.SchemaRegistry;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.time.Clock;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.UUID;
import org.apache.avro.Schema;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class AvroToJsonTest {
  private static final String DECIMAL = "'logicalType':'decimal','precision':12,'scale':4";
  private static final Instant TIME = Instant.parse("2025-10-24T16:00:00.250Z");

  private static RegistryStandIn standIn;
  private static InputDecoder decoder;

  @BeforeAll
  static void start() throws IOException {
    standIn = new RegistryStandIn();
    decoder = newDecoder();
  }

  @AfterAll
  static void stop() {
    standIn.close();
  }

  private static InputDecoder newDecoder() {
    return new InputDecoder(new SchemaRegistry(standIn.url(), null, Map.of()), Clock.systemUTC());
  }

  private static byte[] outcome(String target, String time, String value, Object... values)
      throws IOException {
    Schema schema =
        ConfluentRecords.schema(
            "{'type':'record','name':'Seen','fields':[{'name':'target','type':%s},{'name':'observedAt','type':%s},{'name':'value','type':%s},{'name':'series','type':'string'}]}"
                .formatted(target, time, value));
    var record = ConfluentRecords.record(schema, values);
    record.put("series", "s");
    return ConfluentRecords.framed(standIn.register(schema.toString()), record);
  }

  private static Reading read(InputDecoder reader, byte[] bytes) {
    return reader.decode(bytes, InputKind.OUTCOMES, Events.HERE, kind -> 0);
  }

  private static Value value(String type, Object value) throws IOException {
    return ((Outcome) read(decoder, outcome("'string'", "'long'", type, "t", 0L, value))).value();
  }

  @Test
  void aDateIsThatDayAsATargetAndAsATime() throws IOException {
    String date = "{'type':'int','logicalType':'date'}";
    LocalDate day = LocalDate.of(2025, 10, 24);
    Outcome outcome =
        (Outcome) read(decoder, outcome(date, "['null'," + date + "]", "'int'", day, day, 1));
    assertThat(outcome.target()).isEqualTo("2025-10-24");
    assertThat(outcome.observedAt())
        .isEqualTo(Instant.parse("2025-10-24T00:00:00Z").toEpochMilli());
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "timestamp-nanos",
        "local-timestamp-millis",
        "local-timestamp-micros",
        "local-timestamp-nanos"
      })
  void everyTimestampIsItsTime(String logical) throws IOException {
    String type = "{'type':'long','logicalType':'" + logical + "'}";
    Object time =
        logical.startsWith("local") ? LocalDateTime.parse("2025-10-24T16:00:00.250") : TIME;
    Outcome outcome = (Outcome) read(decoder, outcome(type, type, "'int'", time, time, 1));
    assertThat(outcome.target()).isEqualTo(TIME.toString());
    assertThat(outcome.observedAt()).isEqualTo(TIME.toEpochMilli());
  }

  @Test
  void aDecimalIsTheNumberThatItsDigitsSpell() throws IOException {
    Random random = new Random(1);
    for (int i = 0; i < 50; i++) {
      BigDecimal number = BigDecimal.valueOf(random.nextInt(), 4);
      Value expected = new Value.Scalar(Double.parseDouble(number.toPlainString()));
      assertThat(value("['null',{'type':'bytes'," + DECIMAL + "}]", number)).isEqualTo(expected);
      assertThat(value("{'type':'fixed','name':'D','size':8," + DECIMAL + "}", number))
          .isEqualTo(expected);
      assertThat(value("{'type':'bytes','logicalType':'big-decimal'}", number)).isEqualTo(expected);
    }
    List<BigDecimal> pair = List.of(new BigDecimal("0.1200"), new BigDecimal("-3.0000"));
    assertThat(value("{'type':'array','items':{'type':'bytes'," + DECIMAL + "}}", pair).toArray())
        .containsExactly(0.12, -3);
  }

  @Test
  void aUuidIsTextAndPlainBytesAreNoLabel() throws IOException {
    UUID id = new UUID(1, 2);
    assertThat(value("{'type':'fixed','name':'U','size':16,'logicalType':'uuid'}", id))
        .isEqualTo(new Value.Label(id.toString()));
    Reading bytes =
        read(decoder, outcome("'string'", "'long'", "'bytes'", "t", 0L, ByteBuffer.allocate(2)));
    assertThat(((Rejected) bytes).message()).isEqualTo("value: must be a number, not bytes");
  }

  @Test
  void aFewBytesCannotClaimTheHeapOrTheStack() throws InterruptedException {
    String nulls =
        "{'type':'record','name':'N','fields':[{'name':'n','type':{'type':'array','items':'null'}}]}";
    byte[] billion = {(byte) 0x80, (byte) 0x80, (byte) 0x80, (byte) 0x80, 8, 0};
    Reading many =
        read(decoder, ConfluentRecords.framed(standIn.register(nulls.replace('\'', '"')), billion));
    assertThat(((Rejected) many).reason()).isEqualTo(Reason.TOO_LARGE);

    String chain = "{'type':'record','name':'L','fields':[{'name':'next','type':['null','L']}]}";
    byte[] links = new byte[3000];
    Arrays.fill(links, 0, links.length - 1, (byte) 2);
    byte[] deep = ConfluentRecords.framed(standIn.register(chain.replace('\'', '"')), links);
    List<String> messages = new ArrayList<>();
    for (int stack : new int[] {256 << 10, 64 << 20}) {
      Thread thread =
          new Thread(
              null,
              () -> messages.add(((Rejected) read(decoder, deep)).message()),
              "reader",
              stack);
      thread.start();
      thread.join();
    }
    assertThat(messages).hasSize(2).containsOnly("event: is nested over 64 deep");
  }

  @Test
  void aReadingDoesNotDependOnWhatItsDecoderReadBefore() throws IOException {
    Random random = new Random(2);
    byte[] good =
        outcome(
            "{'type':'int','logicalType':'date'}",
            "'long'",
            "{'type':'bytes'," + DECIMAL + "}",
            LocalDate.EPOCH,
            9L,
            new BigDecimal("1.5000"));
    List<byte[]> damaged = new ArrayList<>();
    for (int i = 0; i < 300; i++) {
      byte[] bytes = good.clone();
      bytes[5 + random.nextInt(good.length - 5)] = (byte) random.nextInt();
      damaged.add(bytes);
    }
    List<String> forwards = damaged.stream().map(bytes -> text(read(decoder, bytes))).toList();
    InputDecoder other = newDecoder();
    for (int i = damaged.size() - 1; i >= 0; i--) {
      assertThat(text(read(other, damaged.get(i)))).isEqualTo(forwards.get(i));
    }
    assertThat(forwards)
        .anyMatch(text -> text.startsWith("Outcome"))
        .anyMatch(text -> text.startsWith("event:"));
  }

  private static String text(Reading reading) {
    return reading instanceof Rejected rejected ? rejected.message() : reading.toString();
  }
}
