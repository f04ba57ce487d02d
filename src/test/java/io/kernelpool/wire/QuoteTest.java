package io.kernelpool.wire;

import static org.assertj.core.api.Assertions.assertThat;

import io.kernelpool.avro.Rate;
import io.kernelpool.core.error.Reason;
import io.kernelpool.core.input.InputKind;
import io.kernelpool.core.input.Tick;
import io.kernelpool.engine.result.Rejected;
import io.kernelpool.support.Events;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.time.Clock;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericData;
import org.apache.avro.generic.GenericRecord;
import org.apache.avro.generic.GenericRecordBuilder;
import org.apache.avro.message.BinaryMessageEncoder;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class QuoteTest {
  private static double rateOf(GenericRecordBuilder builder) throws IOException {
    GenericRecord record = builder.set("series", "s").build();
    ByteBuffer buffer =
        new BinaryMessageEncoder<GenericRecord>(GenericData.get(), record.getSchema())
            .encode(record);
    byte[] bytes = new byte[buffer.remaining()];
    buffer.get(bytes);
    InputDecoder decoder = new InputDecoder(null, Clock.systemUTC());
    return ((Tick) decoder.decode(bytes, InputKind.RATES, Events.HERE, kind -> 0)).price();
  }

  @Test
  void anAvroPriceIsAQuoteOrARateInEitherReleasesSchema() throws IOException {
    assertThat(
            rateOf(new GenericRecordBuilder(Rate.getClassSchema()).set("bid", 1.0).set("ask", 1.5)))
        .isEqualTo(1.25);
    Schema released =
        new Schema.Parser().parse(Path.of("src/test/resources/released/1/rate.avsc").toFile());
    assertThat(rateOf(new GenericRecordBuilder(released).set("rate", 2.0))).isEqualTo(2);
  }

  @Test
  void theMiddleIsTheRateUnlessARateIsGiven() {
    assertThat(((Tick) Events.decode("{'series':'s','bid':1,'ask':2}")).price()).isEqualTo(1.5);
    assertThat(((Tick) Events.decode("{'series':'s','rate':3,'bid':1,'ask':'n/a'}")).price())
        .isEqualTo(3);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "'bid':2,'ask':1 | bid: 2.0 is above the ask",
        "'bid':0,'ask':1 | bid: must be a positive",
        "'bid':1,'ask':-1 | ask: must be a positive",
        "'bid':1 | ask: ",
        "'rate':0 | rate: must be a positive",
        "'rate':-1,'bid':1,'ask':2 | rate: must be a positive"
      })
  void aBadPriceIsRejectedByName(String fields, String message) {
    Rejected rejected = (Rejected) Events.decode("{'series':'s'," + fields + "}");
    assertThat(rejected.reason()).isEqualTo(Reason.INVALID);
    assertThat(rejected.series()).isEqualTo("s");
    assertThat(rejected.message()).startsWith(message);
  }
}
