package io.muster.protocol.tag;

import io.muster.protocol.tag.TagFields.Field;
import java.io.StringReader;
import java.util.Locale;
import java.util.Map;
import javax.xml.XMLConstants;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.jspecify.annotations.Nullable;

/** Reads an XML tag in one streaming pass. Elements are known by their local names, whatever the schema's year. */
final class SwidReader {
    private static final Map<String, Field> IDENTITY_ATTRIBUTES = Map.of(
            "name", Field.NAME,
            "version", Field.VERSION,
            "versionScheme", Field.VERSION_SCHEME,
            "tagId", Field.UNIQUE_ID,
            "supplemental", Field.SUPPLEMENTAL,
            "corpus", Field.CORPUS,
            "patch", Field.PATCH);
    private static final Map<String, Field> META_ATTRIBUTES =
            Map.of("arch", Field.ARCHITECTURE, "sourceName", Field.SOURCE_NAME, "sourceVersion", Field.SOURCE_VERSION);
    private static final Map<String, Field> PATHS_2009 = Map.of(
            "product_title", Field.NAME,
            "product_version/name", Field.VERSION,
            "software_id/unique_id", Field.UNIQUE_ID,
            "software_id/tag_creator_regid", Field.CREATOR,
            "tag_creator/regid", Field.CREATOR);

    // The JDK does not promise that a factory can be shared between threads.
    private static final ThreadLocal<XMLInputFactory> FACTORY = ThreadLocal.withInitial(SwidReader::newFactory);

    private final XMLStreamReader xml;
    private final TagFields fields = new TagFields();
    private int depth;

    private SwidReader(XMLStreamReader xml) {
        this.xml = xml;
    }

    static TagReading read(String text) throws UnreadableTagException {
        try {
            return new SwidReader(FACTORY.get().createXMLStreamReader(new StringReader(text))).document();
        } catch (XMLStreamException | RuntimeException e) {
            // The JDK's parser throws unchecked exceptions for some broken documents.
            throw new UnreadableTagException("the XML is not well formed: " + e.getMessage());
        }
    }

    private static XMLInputFactory newFactory() {
        XMLInputFactory factory = XMLInputFactory.newDefaultFactory();
        factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
        factory.setProperty(XMLInputFactory.IS_SUPPORTING_EXTERNAL_ENTITIES, false);
        factory.setProperty(XMLConstants.ACCESS_EXTERNAL_DTD, "");
        // Resolving a prefix scans every declaration in scope, which would make reading quadratic.
        factory.setProperty(XMLInputFactory.IS_NAMESPACE_AWARE, false);
        // Newer JDKs lower these limits and count "&amp;" against them. With no DTD, nothing can expand.
        factory.setProperty("jdk.xml.maxGeneralEntitySizeLimit", 0);
        factory.setProperty("jdk.xml.totalEntitySizeLimit", 0);
        factory.setProperty("jdk.xml.elementAttributeLimit", 10_000);
        return factory;
    }

    private TagReading document() throws XMLStreamException, UnreadableTagException {
        nextChild(0);
        String root = elementName();
        TagFormat format;
        switch (root) {
            case "SoftwareIdentity" -> {
                format = TagFormat.SWID_2015;
                identity2015();
            }
            case "software_identification_tag" -> {
                format = TagFormat.SWID_2009;
                identity2009();
            }
            default -> throw new UnreadableTagException("the root element is not that of a SWID tag: " + root);
        }
        // A second tag after the first must not pass unseen.
        while (xml.hasNext()) {
            advance();
        }
        return fields.toTag(format);
    }

    private void identity2015() throws XMLStreamException, UnreadableTagException {
        offerAttributes(IDENTITY_ATTRIBUTES);
        // The 2014 draft's names for tagId and patch.
        fields.offer(Field.UNIQUE_ID, attribute("uniqueId"));
        fields.offer(Field.PATCH, attribute("delta"));
        while (nextChild(1)) {
            switch (elementName()) {
                case "Entity" -> {
                    String roles = attribute("role");
                    if (roles != null && roles.toLowerCase(Locale.ROOT).contains("tagcreator")) {
                        fields.offer(Field.CREATOR, attribute("regid"));
                    }
                }
                case "Meta" -> offerAttributes(META_ATTRIBUTES);
                case "Link" -> fields.offerLink(attribute("href"));
                default -> {}
            }
        }
    }

    private void identity2009() throws XMLStreamException, UnreadableTagException {
        String numericVersion = null;
        while (nextChild(1)) {
            String parent = elementName();
            if (offerText(parent)) {
                continue;
            }
            while (nextChild(2)) {
                String path = parent + "/" + elementName();
                if (path.equals("product_version/numeric")) {
                    numericVersion = numericVersion();
                } else {
                    offerText(path);
                }
            }
        }
        fields.offer(Field.VERSION, numericVersion);
    }

    private String numericVersion() throws XMLStreamException, UnreadableTagException {
        StringBuilder version = new StringBuilder();
        while (nextChild(3)) {
            version.append(version.isEmpty() ? "" : ".").append(text().strip());
        }
        return version.toString();
    }

    private boolean offerText(String path) throws XMLStreamException, UnreadableTagException {
        Field field = PATHS_2009.get(path);
        if (field != null) {
            fields.offer(field, text());
        }
        return field != null;
    }

    private String text() throws XMLStreamException, UnreadableTagException {
        StringBuilder text = new StringBuilder();
        int own = depth;
        while (depth >= own) {
            int event = advance();
            if (event == XMLStreamConstants.CHARACTERS || event == XMLStreamConstants.CDATA) {
                text.append(xml.getText());
            }
        }
        return text.toString();
    }

    private void offerAttributes(Map<String, Field> wanted) {
        wanted.forEach((name, field) -> fields.offer(field, attribute(name)));
    }

    /** The value of an attribute that has no prefix: a vendor's {@code x:name} is not the tag's name. */
    private @Nullable String attribute(String name) {
        for (int i = 0; i < xml.getAttributeCount(); i++) {
            if (name.equals(xml.getAttributeLocalName(i))) {
                String prefix = xml.getAttributePrefix(i);
                if (prefix == null || prefix.isEmpty()) {
                    return xml.getAttributeValue(i);
                }
            }
        }
        return null;
    }

    private String elementName() {
        String name = xml.getLocalName();
        return name.substring(name.indexOf(':') + 1);
    }

    /** Moves to the next child of the open element at that depth, or returns false at that element's end. */
    private boolean nextChild(int parentDepth) throws XMLStreamException, UnreadableTagException {
        while (depth >= parentDepth) {
            if (advance() == XMLStreamConstants.START_ELEMENT && depth == parentDepth + 1) {
                return true;
            }
        }
        return false;
    }

    private int advance() throws XMLStreamException, UnreadableTagException {
        int event = xml.next();
        if (event == XMLStreamConstants.DTD) {
            throw new UnreadableTagException("the tag has a DOCTYPE, which is not allowed");
        }
        if (event == XMLStreamConstants.START_ELEMENT && ++depth > Tags.MAX_DEPTH) {
            throw new UnreadableTagException("the tag is nested more than " + Tags.MAX_DEPTH + " levels deep");
        }
        if (event == XMLStreamConstants.END_ELEMENT) {
            depth--;
        }
        return event;
    }
}
