package org.panelline.files;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import java.io.IOException;
import java.io.StringReader;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import javax.xml.XMLConstants;
import javax.xml.parsers.DocumentBuilder;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.parsers.ParserConfigurationException;
import javax.xml.parsers.SAXParser;
import javax.xml.parsers.SAXParserFactory;
import org.panelline.base.Message;
import org.panelline.base.Refusal;
import org.w3c.dom.Element;
import org.w3c.dom.NamedNodeMap;
import org.w3c.dom.Node;
import org.xml.sax.Attributes;
import org.xml.sax.InputSource;
import org.xml.sax.SAXException;
import org.xml.sax.SAXParseException;
import org.xml.sax.ext.DefaultHandler2;
import org.xml.sax.helpers.DefaultHandler;

/** An XML element, found by local name whatever its namespace, prefix, case or order. */
public record Xml(Element element) {
  public static final int MAX_DEPTH = 64;
  private static final int MAX_PARTS = 500_000;

  /** Each name is looked up among all that are in force. */
  private static final int MAX_NAMESPACES = 500;

  private static final String NO_DOCTYPE = "http://apache.org/xml/features/disallow-doctype-decl";
  private static final Pattern DECLARED =
      Pattern.compile("^\\s*<\\?xml[^>]*encoding=[\"']([A-Za-z][\\w.-]*)[\"']");

  /**
   * Document types are refused, and with them every entity, external or not. The parts are counted
   * before a tree is built, which takes many times the text's memory.
   */
  public static Xml parse(String file, String text) {
    String bare = text.replace("\u001A", "").strip();
    try {
      count(file, bare);
      DocumentBuilderFactory factory = DocumentBuilderFactory.newDefaultNSInstance();
      factory.setFeature(NO_DOCTYPE, true);
      factory.setFeature("http://apache.org/xml/features/dom/defer-node-expansion", false);
      DocumentBuilder builder = factory.newDocumentBuilder();
      builder.setErrorHandler(new DefaultHandler());
      return new Xml(builder.parse(new InputSource(new StringReader(bare))).getDocumentElement());
    } catch (SAXParseException e) {
      String reason = String.valueOf(e.getMessage());
      Message why =
          reason.contains("DOCTYPE")
              ? Message.of("xml.doctype")
              : reason.contains("maxElementDepth")
                  ? Message.of("xml.too-deep", MAX_DEPTH)
                  : Message.of("xml.broken", reason);
      throw new Refusal("file.at", file, e.getLineNumber(), why);
    } catch (SAXException | IOException | ParserConfigurationException e) {
      throw new Refusal("file.at", file, 1, Message.of("xml.broken", e.getMessage()));
    }
  }

  /** The code page that a declaration names. Editors leave "UTF-8" there whatever they save. */
  public static Optional<Charset> declared(byte[] bytes) {
    Matcher declared =
        DECLARED.matcher(new String(bytes, 0, Math.min(bytes.length, 200), ISO_8859_1));
    return declared.find()
            && !declared.group(1).matches("(?i)utf.*")
            && Charset.isSupported(declared.group(1))
        ? Optional.of(Charset.forName(declared.group(1)))
        : Optional.empty();
  }

  public String name() {
    return element.getLocalName();
  }

  public String namespace() {
    return requireNonNullElse(element.getNamespaceURI(), "");
  }

  public boolean is(String... names) {
    for (String name : names) {
      if (name.equalsIgnoreCase(name())) {
        return true;
      }
    }
    return false;
  }

  public List<Xml> children() {
    List<Xml> children = new ArrayList<>();
    for (Node node = element.getFirstChild(); node != null; node = node.getNextSibling()) {
      if (node instanceof Element child) {
        children.add(new Xml(child));
      }
    }
    return children;
  }

  public List<Xml> children(String... names) {
    return children().stream().filter(child -> child.is(names)).toList();
  }

  /** This element or those below it with one of these names, outermost only. */
  public List<Xml> find(String... names) {
    List<Xml> found = new ArrayList<>();
    walk(
        xml -> {
          boolean wanted = xml.is(names);
          if (wanted) {
            found.add(xml);
          }
          return !wanted;
        });
    return found;
  }

  public Stream<Xml> all() {
    List<Xml> all = new ArrayList<>();
    walk(all::add);
    return all.stream();
  }

  public String text() {
    return element.getTextContent().replace('\u00A0', ' ').strip();
  }

  /** The first of these children that is not empty, or "". */
  public String text(String... names) {
    return children(names).stream()
        .map(Xml::text)
        .filter(text -> !text.isEmpty())
        .findFirst()
        .orElse("");
  }

  public String attribute(String name) {
    return element.getAttribute(name).strip();
  }

  /** As JSON would have it. Children of one name are a list. */
  public JsonNode tree() {
    List<Xml> children = children();
    NamedNodeMap attributes = element.getAttributes();
    if (children.isEmpty() && (attributes.getLength() < 3 || !text().isEmpty())) {
      return TextNode.valueOf(text());
    }
    ObjectNode node = JsonNodeFactory.instance.objectNode();
    for (int i = 0; i < attributes.getLength(); i++) {
      if (attributes.item(i).getNamespaceURI() == null) {
        node.put(attributes.item(i).getNodeName(), attributes.item(i).getNodeValue());
      }
    }
    for (Xml child : children) {
      JsonNode earlier = node.get(child.name());
      if (earlier == null) {
        node.set(child.name(), child.tree());
      } else {
        (earlier instanceof ArrayNode list ? list : node.putArray(child.name()).add(earlier))
            .add(child.tree());
      }
    }
    return node;
  }

  /** Visits elements in the document's order, and goes into those for which it returns true. */
  private void walk(Predicate<Xml> visit) {
    if (visit.test(this)) {
      children().forEach(child -> child.walk(visit));
    }
  }

  private static void count(String file, String text)
      throws IOException, ParserConfigurationException, SAXException {
    SAXParserFactory factory = SAXParserFactory.newDefaultNSInstance();
    factory.setFeature(XMLConstants.FEATURE_SECURE_PROCESSING, true);
    factory.setFeature(NO_DOCTYPE, true);
    SAXParser parser = factory.newSAXParser();
    PartCounter counter = new PartCounter(file);
    parser.setProperty("jdk.xml.maxElementDepth", MAX_DEPTH);
    parser.setProperty("http://xml.org/sax/properties/lexical-handler", counter);
    parser.parse(new InputSource(new StringReader(text)), counter);
  }

  /** Counts all that becomes a node but text, of which each part has at most two runs. */
  private static final class PartCounter extends DefaultHandler2 {
    private final String file;
    private int parts;
    private int namespaces;

    PartCounter(String file) {
      this.file = file;
    }

    @Override
    public void startElement(String uri, String name, String prefixed, Attributes attributes) {
      add(1 + attributes.getLength());
    }

    @Override
    public void startPrefixMapping(String prefix, String uri) {
      namespaces++;
      add(1);
    }

    @Override
    public void endPrefixMapping(String prefix) {
      namespaces--;
    }

    @Override
    public void processingInstruction(String target, String data) {
      add(1);
    }

    @Override
    public void comment(char[] text, int start, int length) {
      add(1);
    }

    @Override
    public void startCDATA() {
      add(1);
    }

    private void add(int more) {
      parts += more;
      if (parts > MAX_PARTS || namespaces > MAX_NAMESPACES) {
        throw new Refusal("xml.too-many", file, MAX_PARTS, MAX_NAMESPACES);
      }
    }
  }
}
