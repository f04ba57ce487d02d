package io.kernelpool.wire.registry;

import io.kernelpool.core.error.Reason;
import io.kernelpool.core.error.RefusedException;
import java.nio.ByteBuffer;
import java.util.UUID;

/**
 * How a record names a registered schema, in front of its value or in a header.
 *
 * <pre>
 * 00   id (4 bytes, big-endian)
 * 01   GUID (16 bytes)
 * </pre>
 *
 * @param length the bytes that it takes
 */
public record SchemaId(String text, int length) {
  public static final int ID_LENGTH = 5;
  private static final int GUID_LENGTH = 17;

  public static boolean starts(byte[] bytes) {
    return bytes.length > 0 && (bytes[0] == 0 || bytes[0] == 1);
  }

  /** The id at the start of some bytes. */
  public static SchemaId of(byte[] bytes) {
    if (!starts(bytes) || bytes.length < (bytes[0] == 0 ? ID_LENGTH : GUID_LENGTH)) {
      throw cutOff();
    }
    ByteBuffer rest = ByteBuffer.wrap(bytes).position(1);
    return bytes[0] == 0
        ? new SchemaId("" + rest.getInt(), ID_LENGTH)
        : new SchemaId(new UUID(rest.getLong(), rest.getLong()).toString(), GUID_LENGTH);
  }

  public static RefusedException cutOff() {
    return Reason.MALFORMED.because(
        "event", "starts like Avro, but its header is cut off or unknown");
  }

  /** Ids start at 1; a run of zero bytes should not have to wait for the registry. */
  boolean isPossible() {
    return length == GUID_LENGTH || Integer.parseInt(text) > 0;
  }

  /** Where the registry has the schema. */
  String path() {
    return (length == GUID_LENGTH ? "/schemas/guids/" : "/schemas/ids/") + text;
  }
}
