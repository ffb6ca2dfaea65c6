package org.panelline.table;

import com.fasterxml.aalto.stax.InputFactoryImpl;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.Collections;
import java.util.Enumeration;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipFile;
import org.apache.commons.compress.utils.SeekableInMemoryByteChannel;
import org.apache.commons.io.input.ProxyInputStream;
import org.apache.poi.openxml4j.opc.PackagePart;
import org.apache.poi.openxml4j.util.ZipFileZipEntrySource;
import org.panelline.base.Refusal;
import org.panelline.files.Xml;

/**
 * The files inside a workbook. A zip's stated sizes may lie, so bytes and elements are counted as
 * they are unpacked, and a part that is not read costs nothing.
 */
final class WorkbookParts extends ZipFileZipEntrySource {
  private static final int MAX_UNPACKED_MB = 100;
  private static final int MAX_PARTS = 1000;
  private static final int MAX_ELEMENTS = 8_000_000;

  /** For what a parser holds whole: a list of parts, one tag, or one run of text. */
  private static final int MAX_PIECE_MB = 1;

  /** A parser keeps each name that it has met. The format has a few hundred. */
  private static final int MAX_NAMES = 2000;

  /** POI opens every list of links, and refuses a workbook for a flaw in its author's details. */
  private static final Pattern NEEDED =
      Pattern.compile("(?i)(?!docProps[/\\\\]|__MACOSX/).*\\.xml|([^/]+/)?_rels[/\\\\].*\\.rels");

  private final String file;
  private final List<ZipArchiveEntry> needed;
  private final Set<String> names = new HashSet<>();
  private final XMLInputFactory parsers = new InputFactoryImpl();
  private long unpacked;
  private long unpackedAtLastEvent;
  private int elements;

  WorkbookParts(String file, byte[] bytes) throws IOException {
    super(
        ZipFile.builder()
            .setSeekableByteChannel(new SeekableInMemoryByteChannel(bytes))
            .setIgnoreLocalFileHeader(true)
            .get());
    this.file = file;
    List<? extends ZipArchiveEntry> all = Collections.list(super.getEntries());
    if (all.size() > MAX_PARTS) {
      throw unpacksTooLarge();
    }
    needed =
        all.stream()
            .filter(entry -> NEEDED.matcher(entry.getName()).matches())
            .map(ZipArchiveEntry.class::cast)
            .toList();
  }

  @Override
  public Enumeration<? extends ZipArchiveEntry> getEntries() {
    return Collections.enumeration(needed);
  }

  /** POI asks only for the lists of parts, and builds a tree of each. Together they are a piece. */
  @Override
  public InputStream getInputStream(ZipArchiveEntry entry) throws IOException {
    try (InputStream in = counted(entry)) {
      return new ByteArrayInputStream(in.readAllBytes());
    }
  }

  Cursor open(PackagePart part) throws IOException, XMLStreamException {
    ZipArchiveEntry entry = getEntry(part.getPartName().getURI().getPath().substring(1));
    unpackedAtLastEvent = unpacked;
    InputStream in = counted(entry);
    return new Cursor(in, parsers.createXMLStreamReader(in));
  }

  Refusal tooIntricate() {
    return new Refusal("sheet.too-intricate", file);
  }

  private Refusal unpacksTooLarge() {
    return new Refusal("sheet.unpacks-too-large", file, MAX_UNPACKED_MB, MAX_PARTS, MAX_ELEMENTS);
  }

  private InputStream counted(ZipArchiveEntry entry) throws IOException {
    return new ProxyInputStream(super.getInputStream(entry)) {
      @Override
      protected void afterRead(int count) {
        unpacked += Math.max(0, count);
        if (unpacked > (long) MAX_UNPACKED_MB << 20) {
          throw unpacksTooLarge();
        }
        if (unpacked - unpackedAtLastEvent > (long) MAX_PIECE_MB << 20) {
          throw tooIntricate();
        }
      }
    };
  }

  /** Walks through one part's elements by their local names, so strict workbooks read alike. */
  final class Cursor implements AutoCloseable {
    private final InputStream in;
    private final XMLStreamReader xml;
    private int depth;

    private Cursor(InputStream in, XMLStreamReader xml) {
      this.in = in;
      this.xml = xml;
    }

    /** The depth of the element that has just begun. The root's is 1. */
    int depth() {
      return depth;
    }

    String name() {
      return xml.getLocalName();
    }

    /** Moves to the next element anywhere inside the one at this depth. False at that one's end. */
    boolean nextWithin(int outer) throws XMLStreamException {
      while (depth >= outer && xml.hasNext()) {
        if (next() == XMLStreamConstants.START_ELEMENT) {
          return true;
        }
      }
      return false;
    }

    /** Moves to the next child of the element at this depth. False at that one's end. */
    boolean nextChildOf(int outer) throws XMLStreamException {
      while (nextWithin(outer)) {
        if (depth == outer + 1) {
          return true;
        }
      }
      return false;
    }

    /** An attribute of the element that has just begun, or "". */
    String attribute(String name) {
      for (int i = 0; i < xml.getAttributeCount(); i++) {
        if (xml.getAttributeLocalName(i).equals(name)) {
          return xml.getAttributeValue(i);
        }
      }
      return "";
    }

    /** The text of the element that has just begun, which it then leaves. */
    String text() throws XMLStreamException {
      StringBuilder text = new StringBuilder();
      for (int own = depth; depth >= own; ) {
        int event = next();
        if (event == XMLStreamConstants.CHARACTERS || event == XMLStreamConstants.CDATA) {
          append(text, xml.getText());
        }
      }
      return text.toString();
    }

    /** The text of a string's runs, without the readings that Japanese puts above them. */
    RichText runs() throws XMLStreamException {
      RichText.Builder text = new RichText.Builder();
      boolean reading = false;
      Boolean struck = null;
      for (int own = depth; nextWithin(own); ) {
        if (depth == own + 1) {
          reading = name().equals("rPh");
          struck = null;
        }
        if (name().equals("rPr")) {
          struck = false;
        } else if (name().equals("strike")) {
          struck = isOn("val");
        } else if (!reading && name().equals("t")) {
          text.run(text(), struck);
        }
        if (text.length() > MAX_PIECE_MB << 20) {
          throw tooIntricate();
        }
      }
      return text.build();
    }

    /** A switch that is on unless its attribute says otherwise. */
    boolean isOn(String name) {
      return !List.of("0", "false").contains(attribute(name));
    }

    @Override
    public void close() throws IOException {
      in.close();
    }

    private void append(StringBuilder text, String more) {
      if (text.append(more).length() > MAX_PIECE_MB << 20) {
        throw tooIntricate();
      }
    }

    private int next() throws XMLStreamException {
      int event = xml.next();
      unpackedAtLastEvent = unpacked;
      switch (event) {
        case XMLStreamConstants.START_ELEMENT -> begin();
        case XMLStreamConstants.END_ELEMENT -> depth--;
        case XMLStreamConstants.PROCESSING_INSTRUCTION -> met(xml.getPITarget());
        case XMLStreamConstants.DTD -> throw new XMLStreamException("It has a DOCTYPE");
        default -> {}
      }
      return event;
    }

    private void begin() {
      if (++elements > MAX_ELEMENTS) {
        throw unpacksTooLarge();
      }
      if (++depth > Xml.MAX_DEPTH) {
        throw tooIntricate();
      }
      met(xml.getLocalName());
      for (int i = 0; i < xml.getAttributeCount(); i++) {
        met(xml.getAttributeLocalName(i));
      }
      for (int i = 0; i < xml.getNamespaceCount(); i++) {
        met(xml.getNamespacePrefix(i));
      }
    }

    private void met(String name) {
      if (names.add(name) && (names.size() > MAX_NAMES || name.length() > MAX_NAMES)) {
        throw tooIntricate();
      }
    }
  }
}
