package io.kernelpool.files.price;

import io.kernelpool.core.error.RefusedException;
import io.kernelpool.core.input.Origin;
import io.kernelpool.core.text.Text;
import io.kernelpool.core.text.Times;
import io.kernelpool.files.reading.FileSummary;
import io.kernelpool.files.reading.ReadingListener;
import io.kernelpool.files.reading.SourceException;
import io.kernelpool.files.sheet.Numbers;
import io.kernelpool.files.sheet.Sheet;
import io.kernelpool.files.text.TextFile;
import java.time.Instant;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.jspecify.annotations.Nullable;

/** Reads the ECB's XML: the reference-rate cubes, or one series' SDMX observations. */
public final class PriceXml {
  private final String file;
  private final PriceBook book;
  private final FileSummary summary = new FileSummary();
  private final Set<String> currencies = new HashSet<>();
  private final Map<Long, Origin.Line> days = new HashMap<>();
  private @Nullable String currency;
  private @Nullable Long day;

  private PriceXml(String file, PriceBook book) {
    this.file = file;
    this.book = book;
  }

  public static void read(TextFile file, PriceBook book, ReadingListener listener) {
    XMLInputFactory factory = XMLInputFactory.newDefaultFactory();
    factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
    factory.setProperty(XMLInputFactory.IS_SUPPORTING_EXTERNAL_ENTITIES, false);
    PriceXml reader = new PriceXml(file.name(), book);
    try {
      XMLStreamReader xml = factory.createXMLStreamReader(file.rest());
      while (xml.hasNext()) {
        int event = xml.next();
        if (event == XMLStreamConstants.DTD) {
          throw SourceException.broken(
              file.name(),
              "declares a document type; entities are never resolved, so remove the DOCTYPE");
        }
        if (event == XMLStreamConstants.START_ELEMENT) {
          reader.element(xml);
        }
      }
    } catch (XMLStreamException problem) {
      throw SourceException.broken(
          file.name(),
          "is not well-formed XML: " + String.valueOf(problem.getMessage()).replace('\n', ' '));
    }
    if (reader.days.isEmpty()) {
      throw SourceException.broken(file.name(), "holds none of the ECB's Cube or Obs elements");
    }
    // A currency that a day leaves out is blank on that day.
    reader.days.forEach(
        (time, place) -> reader.currencies.forEach(name -> book.addBlank(name, time, place)));
    reader.summary.tell(file.name(), "the ECB's rates", listener);
  }

  private void element(XMLStreamReader xml) {
    Origin.Line place = new Origin.Line(file, xml.getLocation().getLineNumber());
    String date = attribute(xml, "time", "TIME_PERIOD");
    if (date != null) {
      Instant instant = Times.parse(date);
      if (instant == null) {
        throw SourceException.broken(place, "'" + Text.cut(date, 60) + "' is not an ISO date");
      }
      day = instant.toEpochMilli();
      days.put(day, place);
    }
    String named = attribute(xml, "currency", "CURRENCY");
    currency = named != null ? named : currency;
    String rate = attribute(xml, "rate", "OBS_VALUE");
    if (rate == null || currency == null || day == null || !book.wants(currency)) {
      return;
    }
    currencies.add(currency);
    try {
      if (!Numbers.isBlank(rate)) {
        book.add(
            currency,
            day,
            Numbers.PLAIN.parse(new Sheet.Line(place, List.of(rate)), 0, currency),
            place);
        summary.price(currency);
      }
    } catch (RefusedException refusal) {
      throw SourceException.broken(place, refusal.getMessage());
    }
  }

  private static @Nullable String attribute(XMLStreamReader xml, String name, String otherName) {
    String value = xml.getAttributeValue(null, name);
    value = value != null ? value : xml.getAttributeValue(null, otherName);
    return value == null ? null : value.strip();
  }
}
