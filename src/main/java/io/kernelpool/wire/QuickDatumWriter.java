package io.kernelpool.wire;

import io.kernelpool.wire.json.Doubles;
import java.io.IOException;
import org.apache.avro.Schema;
import org.apache.avro.generic.IndexedRecord;
import org.apache.avro.io.Encoder;
import org.apache.avro.specific.SpecificData;
import org.apache.avro.specific.SpecificDatumWriter;
import org.jspecify.annotations.Nullable;

/** Avro's writer, with short cuts for the numbers and nulls that make up most of a result. */
final class QuickDatumWriter extends SpecificDatumWriter<IndexedRecord> {
  QuickDatumWriter(Schema schema, SpecificData data) {
    super(schema, data);
  }

  @Override
  protected void writeWithoutConversion(Schema schema, @Nullable Object datum, Encoder out)
      throws IOException {
    if (datum instanceof Double number && schema.getType() == Schema.Type.DOUBLE) {
      out.writeDouble(number);
    } else if (datum instanceof Doubles doubles && isArrayOfDoubles(schema)) {
      out.writeArrayStart();
      out.setItemCount(doubles.size());
      for (double number : doubles.array()) {
        out.startItem();
        out.writeDouble(number);
      }
      out.writeArrayEnd();
    } else if (datum == null && isNullFirst(schema)) {
      out.writeIndex(0);
      out.writeNull();
    } else {
      super.writeWithoutConversion(schema, datum, out);
    }
  }

  private static boolean isArrayOfDoubles(Schema schema) {
    return schema.getType() == Schema.Type.ARRAY
        && schema.getElementType().getType() == Schema.Type.DOUBLE;
  }

  private static boolean isNullFirst(Schema schema) {
    return schema.isUnion() && schema.getTypes().get(0).getType() == Schema.Type.NULL;
  }
}
