package org.panelline.mes;

import java.io.StringWriter;
import java.math.BigDecimal;
import java.util.Map;
import javax.xml.stream.XMLOutputFactory;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamWriter;
import org.jspecify.annotations.Nullable;
import org.panelline.job.JobFormat;
import org.panelline.trace.Measurement;

/**
 * Writes a report as a production or operations performance, in the version that its job came in.
 */
final class B2mmlWriter {
  private final XMLStreamWriter xml;
  private final Report report;
  private final String family;
  private final boolean production;
  private final boolean v0701;
  private int depth;

  private B2mmlWriter(XMLStreamWriter xml, Report report, JobFormat format) {
    this.xml = xml;
    this.report = report;
    production = format == JobFormat.V0401_PRODUCTION || format == JobFormat.V0600_PRODUCTION;
    family = production ? "Production" : "Operations";
    v0701 = !production && format != JobFormat.V0600_OPERATIONS;
  }

  static String write(Report report, JobFormat format) {
    StringWriter text = new StringWriter();
    try {
      new B2mmlWriter(
              XMLOutputFactory.newDefaultFactory().createXMLStreamWriter(text), report, format)
          .document(
              switch (format) {
                case V0401_PRODUCTION -> "http://www.wbf.org/xml/B2MML-V0401";
                case V0600_PRODUCTION, V0600_OPERATIONS -> "http://www.mesa.org/xml/B2MML-V0600";
                default -> "http://www.mesa.org/xml/B2MML";
              });
    } catch (XMLStreamException e) {
      throw new IllegalStateException(e);
    }
    return text + "\n";
  }

  private void document(String namespace) throws XMLStreamException {
    xml.writeStartDocument("UTF-8", "1.0");
    open(family + "Performance");
    xml.writeDefaultNamespace(namespace);
    leaf("ID", report.id().toString());
    if (report.emulated()) {
      leaf("Description", "EMULATED: these results come from emulated instruments");
    }
    leaf("PublishedDate", report.at().toString());
    open(family + "Response");
    leaf("ID", report.segments().get(0).id());
    leaf(family + "RequestID", report.job());
    for (Report.Segment segment : report.segments()) {
      segment(segment);
    }
    close();
    close();
    xml.flush();
  }

  private void segment(Report.Segment segment) throws XMLStreamException {
    open("SegmentResponse");
    leaf("ID", segment.id());
    // V0701 moved the times before the segment's name.
    if (v0701) {
      leaf("ActualEndTime", segment.at().toString());
    }
    leaf("ProcessSegmentID", segment.kind());
    if (!v0701) {
      leaf("ActualEndTime", segment.at().toString());
    }
    String data = production ? "ProductionData" : "SegmentData";
    for (Map.Entry<String, String> fact : segment.facts().entrySet()) {
      open(data);
      leaf("ID", fact.getKey());
      value(fact.getValue(), "string", "", "value");
      close();
    }
    for (Measurement m : segment.measurements()) {
      open(data);
      leaf("ID", m.name());
      number(m.value(), m.unit(), m.bound() == null ? "value" : m.bound().key());
      number(m.min(), m.unit(), "min");
      number(m.max(), m.unit(), "max");
      if (m.marginal()) {
        value("true", "boolean", "", "marginal");
      }
      if (m.deviation() != null) {
        value(m.deviation(), "string", "", "deviation");
      }
      close();
    }
    if (!segment.serials().isEmpty()) {
      material(segment);
    }
    close();
  }

  private void material(Report.Segment segment) throws XMLStreamException {
    open("MaterialActual");
    if (v0701) {
      leaf("ID", segment.id());
    }
    leaf("MaterialDefinitionID", report.model());
    if (!report.lot().isEmpty()) {
      leaf("MaterialLotID", report.lot());
    }
    for (String serial : segment.serials()) {
      leaf("MaterialSubLotID", serial);
    }
    leaf("MaterialUse", "Produced");
    if (segment.produced() != null) {
      open("Quantity");
      leaf("QuantityString", segment.produced().toString());
      leaf("DataType", "integer");
      leaf("UnitOfMeasure", "EA");
      close();
    }
    close();
  }

  private void number(@Nullable Double number, String unit, String key) throws XMLStreamException {
    if (number != null) {
      value(BigDecimal.valueOf(number).stripTrailingZeros().toPlainString(), "decimal", unit, key);
    }
  }

  private void value(String text, String type, String unit, String key) throws XMLStreamException {
    indent();
    xml.writeStartElement("Value");
    element("ValueString", text);
    element("DataType", type);
    element("UnitOfMeasure", unit);
    element("Key", key);
    xml.writeEndElement();
  }

  private void leaf(String name, String text) throws XMLStreamException {
    indent();
    element(name, text);
  }

  private void element(String name, String text) throws XMLStreamException {
    xml.writeStartElement(name);
    xml.writeCharacters(
        text.chars().anyMatch(Character::isISOControl) ? text.replaceAll("\\p{Cc}", " ") : text);
    xml.writeEndElement();
  }

  private void open(String name) throws XMLStreamException {
    indent();
    xml.writeStartElement(name);
    depth++;
  }

  private void close() throws XMLStreamException {
    depth--;
    indent();
    xml.writeEndElement();
  }

  private void indent() throws XMLStreamException {
    xml.writeCharacters("\n" + " ".repeat(depth));
  }
}
