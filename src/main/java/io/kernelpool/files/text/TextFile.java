package io.kernelpool.files.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.kernelpool.core.input.Limits;
import io.kernelpool.core.input.Origin;
import io.kernelpool.core.text.Text;
import io.kernelpool.files.reading.SourceException;
import java.io.BufferedInputStream;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.PushbackInputStream;
import java.io.Reader;
import java.io.SequenceInputStream;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.zip.GZIPInputStream;
import org.apache.commons.io.ByteOrderMark;
import org.apache.commons.io.input.BOMInputStream;
import org.apache.commons.io.input.ReaderInputStream;
import org.jspecify.annotations.Nullable;

/**
 * A text file as lines of UTF-8, whatever its compression, encoding and line ends. This is the one
 * place where those are worked out.
 */
public final class TextFile implements Closeable {
  public static final String NOT_UTF_8 =
      "is not UTF-8 text; name the file's encoding with --encoding, such as windows-1251 or GBK";

  private static final Charset WESTERN = Charset.forName("windows-1252");
  private static final Pattern NOT_WESTERN =
      Pattern.compile("\\P{ASCII}{3}|[ÂÃ]\\P{ASCII}|[\\x00-\\x08]");
  private static final int PREVIEW = 1 << 16;

  private final String name;
  private final InputStream in;
  private final boolean gzipped;
  private final Consumer<String> notices;
  private final byte[] buffer = new byte[PREVIEW];
  private int position;
  private int limit;
  private boolean afterReturn;
  private long lineNumber;
  private boolean warned;

  /** What a file that is no text turns out to be, by its first bytes. */
  public enum Container {
    ZIP("PK\3\4"),
    PARQUET("PAR1\u0015"),
    OLD_OFFICE("\u00d0\u00cf\u0011\u00e0"),
    ARROW("ARROW1\0"),
    NONE("");

    private final String magic;

    Container(String magic) {
      this.magic = magic;
    }

    static Container of(String start) {
      return Arrays.stream(values())
          .filter(each -> start.startsWith(each.magic))
          .findFirst()
          .orElseThrow();
    }
  }

  private TextFile(String name, InputStream in, boolean gzipped, Consumer<String> notices)
      throws IOException {
    this.name = name;
    this.gzipped = gzipped;
    this.in = in;
    this.notices = notices;
    limit = in.readNBytes(buffer, 0, buffer.length);
  }

  public static TextFile open(Path path, @Nullable Charset encoding, Consumer<String> notices) {
    try {
      return of(path.toString(), Files.newInputStream(path), encoding, notices);
    } catch (IOException problem) {
      throw SourceException.unreadable(path, problem);
    }
  }

  /** A byte-order mark overrides {@code encoding}; with neither, UTF-8 is expected. */
  public static TextFile of(
      String name, InputStream raw, @Nullable Charset encoding, Consumer<String> notices) {
    try {
      PushbackInputStream stream = new PushbackInputStream(raw, 2);
      boolean gzipped = Arrays.equals(peek(stream), new byte[] {0x1f, (byte) 0x8b});
      BOMInputStream marked =
          BOMInputStream.builder()
              .setInputStream(gzipped ? new GZIPInputStream(stream, PREVIEW) : stream)
              .setByteOrderMarks(
                  ByteOrderMark.UTF_8,
                  ByteOrderMark.UTF_16LE,
                  ByteOrderMark.UTF_16BE,
                  ByteOrderMark.UTF_32LE,
                  ByteOrderMark.UTF_32BE)
              .get();
      String mark = marked.getBOMCharsetName();
      BufferedInputStream body = new BufferedInputStream(marked, PREVIEW);
      body.mark(8);
      String start = new String(body.readNBytes(8), StandardCharsets.ISO_8859_1);
      body.reset();
      Charset charset =
          mark != null ? Charset.forName(mark) : encoding != null ? encoding : unmarked(start);
      boolean asItIs = charset.equals(UTF_8) || Container.of(start) != Container.NONE;
      return new TextFile(name, asItIs ? body : transcoded(body, charset), gzipped, notices);
    } catch (IOException problem) {
      throw SourceException.unreadable(name, problem);
    }
  }

  private static byte[] peek(PushbackInputStream stream) throws IOException {
    byte[] start = stream.readNBytes(2);
    stream.unread(start);
    return start;
  }

  /** UTF-16 without a mark shows in a zero beside each of the first letters. */
  private static Charset unmarked(String start) {
    if (start.matches("([\\s -~]\\x00){4}")) {
      return StandardCharsets.UTF_16LE;
    }
    return start.matches("(\\x00[\\s -~]){4}") ? StandardCharsets.UTF_16BE : UTF_8;
  }

  private static InputStream transcoded(InputStream body, Charset charset) throws IOException {
    return ReaderInputStream.builder()
        .setReader(new InputStreamReader(body, charset.newDecoder()))
        .setCharset(UTF_8)
        .get();
  }

  public String name() {
    return name;
  }

  /** The line that was read last. */
  Origin.Line place() {
    return new Origin.Line(name, lineNumber);
  }

  /** The start of the file, for guessing what it holds. Call it before reading any line. */
  public String preview() {
    return new String(buffer, 0, limit, UTF_8);
  }

  /** As {@link #preview}, call it before reading any line. */
  public Container container() {
    return Container.of(new String(buffer, 0, Math.min(limit, 8), StandardCharsets.ISO_8859_1));
  }

  public boolean gzipped() {
    return gzipped;
  }

  /**
   * The next line, or null at the end. A line over the limit for events is cut just past it. One
   * that is not UTF-8 is read as Windows-1252 if it looks Western, and is otherwise left as it is.
   */
  byte @Nullable [] nextLine() {
    ByteArrayOutputStream line = new ByteArrayOutputStream(0);
    int highBits = 0;
    while (position < limit || refill()) {
      if (afterReturn && buffer[position] == '\n') {
        position++;
      }
      afterReturn = false;
      int end = position;
      for (; end < limit && buffer[end] != '\n' && buffer[end] != '\r'; end++) {
        highBits |= buffer[end];
      }
      int start = position;
      position = Math.min(end + 1, limit);
      afterReturn = end < limit && buffer[end] == '\r';
      if (end < limit && line.size() == 0) {
        return finished(Arrays.copyOfRange(buffer, start, end), highBits < 0);
      }
      line.write(buffer, start, Math.min(end - start, Limits.EVENT_BYTES + 1 - line.size()));
      if (end < limit) {
        return finished(line.toByteArray(), highBits < 0);
      }
    }
    return line.size() == 0 ? null : finished(line.toByteArray(), highBits < 0);
  }

  /** The rest of the file. Text after {@code comment} on a line may be in any encoding. */
  public String readAll(@Nullable Character comment) {
    StringBuilder all = new StringBuilder();
    for (byte[] line = nextLine(); line != null; line = nextLine()) {
      all.append(decoded(line, comment)).append('\n');
    }
    return all.toString();
  }

  /** The rest of the file as it is needed, with each line changed by {@code tidy}. */
  public Reader lines(UnaryOperator<String> tidy) {
    return new Reader() {
      private String line = "";

      /** One past the line's end once its line feed has been given. */
      private int given = 1;

      @Override
      public int read(char[] into, int offset, int length) {
        int count = 0;
        while (count < length) {
          if (given > line.length()) {
            byte[] next = nextLine();
            if (next == null) {
              return count == 0 ? -1 : count;
            }
            line = tidy.apply(decoded(next, null));
            given = 0;
          }
          int part = Math.min(line.length() - given, length - count);
          line.getChars(given, given + part, into, offset + count);
          given += part;
          count += part;
          if (count < length) {
            into[offset + count++] = '\n';
            given++;
          }
        }
        return count;
      }

      @Override
      public void close() {}
    };
  }

  private String decoded(byte[] line, @Nullable Character comment) {
    String text = new String(line, UTF_8);
    if (text.indexOf('\uFFFD') >= 0) {
      text = Text.decoded(line, UTF_8);
    }
    if (text == null && comment != null) {
      int start = new String(line, StandardCharsets.ISO_8859_1).indexOf(comment);
      text = start < 0 ? null : Text.decoded(Arrays.copyOf(line, start), UTF_8);
    }
    if (text == null) {
      throw SourceException.usage(place(), NOT_UTF_8);
    }
    if (line.length > Limits.EVENT_BYTES) {
      throw SourceException.broken(place(), "is longer than " + Limits.EVENT_BYTES + " bytes");
    }
    // A Markdown fence comes along when text is copied from a page.
    return text.startsWith("```") ? "" : text;
  }

  /** The rest of the file, for a parser that does not go by lines. */
  public Reader rest() {
    return new InputStreamReader(bytes(), UTF_8);
  }

  public InputStream bytes() {
    return new SequenceInputStream(
        new ByteArrayInputStream(buffer, position, limit - position), in);
  }

  private boolean refill() {
    try {
      position = 0;
      limit = in.readNBytes(buffer, 0, buffer.length);
      return limit > 0;
    } catch (IOException problem) {
      throw SourceException.unreadable(name, problem);
    }
  }

  private byte[] finished(byte[] line, boolean beyondAscii) {
    lineNumber++;
    if (!beyondAscii || line.length > Limits.EVENT_BYTES || Text.decoded(line, UTF_8) != null) {
      return line;
    }
    // Other scripts' code pages, and UTF-8 with a stray byte, give runs of non-ASCII characters.
    String western = Text.decoded(line, WESTERN);
    if (western == null || NOT_WESTERN.matcher(western).find()) {
      return line;
    }
    if (!warned) {
      warned = true;
      notices.accept(
          place()
              + " is not UTF-8 and was read as Windows-1252; if names look wrong, give --encoding");
    }
    return western.getBytes(UTF_8);
  }

  @Override
  public void close() {
    try {
      in.close();
    } catch (IOException problem) {
      throw SourceException.unreadable(name, problem);
    }
  }
}
