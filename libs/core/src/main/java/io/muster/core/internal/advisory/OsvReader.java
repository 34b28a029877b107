package io.muster.core.internal.advisory;

import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonStreamContext;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.ObjectReader;
import com.fasterxml.jackson.databind.exc.MismatchedInputException;
import com.fasterxml.jackson.databind.json.JsonMapper;
import java.io.CharConversionException;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Reads OSV JSON, record by record: one record, an array of them, or one after another. */
public final class OsvReader {
    public static final int MAX_RECORD_BYTES = 64 << 20;

    /** Raised whenever more is kept of a record, or it is read differently, so that feeds are fetched again. */
    public static final int REVISION = 2;

    private static final ObjectReader JSON = JsonMapper.builder()
            .disable(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES)
            .disable(StreamReadFeature.AUTO_CLOSE_SOURCE)
            .build()
            .readerFor(OsvJson.class);

    /** Hears each record, or why there is none. */
    public interface Listener {
        void found(OsvRecord record);

        void refused(String reason);
    }

    private final Predicate<String> wantedRelease;

    /** A reader that keeps only what records say of the wanted releases, which have names like "Debian 12". */
    public OsvReader(Predicate<String> wantedRelease) {
        this.wantedRelease = wantedRelease;
    }

    /**
     * Reads UTF-8, UTF-16 or UTF-32 to its end, or to the first place where it is not JSON. A record of the wrong shape
     * is refused alone. The stream stays open.
     */
    public void read(InputStream input, Listener listener) throws IOException {
        Allowance allowance = new Allowance(input);
        try (JsonParser parser = JSON.createParser(allowance)) {
            if (parser.nextToken() == null) {
                listener.refused("the file is empty");
            }
            for (JsonToken token = parser.currentToken(); token != null; token = parser.nextToken()) {
                allowance.renew();
                if (token == JsonToken.START_OBJECT) {
                    record(parser, listener);
                } else if (token.isScalarValue()) {
                    listener.refused(at(parser.currentTokenLocation()) + "not an OSV record, which is a JSON object");
                    return;
                }
            }
        } catch (JsonProcessingException e) {
            String problem = e.getOriginalMessage().replaceFirst("(?s) \\((start marker|for \\w+ starting) at .*", "");
            listener.refused(
                    e.getCause() instanceof TooLargeException large
                            ? large.reason()
                            : at(e.getLocation()) + "not valid JSON: " + problem);
        } catch (TooLargeException e) {
            listener.refused(e.reason());
        } catch (CharConversionException e) {
            listener.refused("not text in UTF-8, UTF-16 or UTF-32");
        }
    }

    private void record(JsonParser parser, Listener listener) throws IOException {
        String start = at(parser.currentTokenLocation());
        JsonStreamContext around = parser.getParsingContext().getParent();
        OsvJson json;
        try {
            json = JSON.readValue(parser);
        } catch (MismatchedInputException e) {
            listener.refused(at(e.getLocation()) + path(e) + " has the wrong type");
            JsonToken skipped = parser.currentToken();
            while (skipped != null && !around.equals(parser.getParsingContext())) {
                skipped = parser.nextToken();
            }
            return;
        }
        for (OsvJson each : json.id() == null && json.vulns() != null ? OsvJson.items(json.vulns()) : List.of(json)) {
            OsvRecord record;
            try {
                record = OsvConverter.convert(each, wantedRelease);
            } catch (IllegalArgumentException e) {
                listener.refused(start + e.getMessage());
                continue;
            }
            listener.found(record);
        }
    }

    private static String path(MismatchedInputException e) {
        return e.getPath().stream()
                .map(step -> step.getFieldName() == null ? "[" + step.getIndex() + "]" : "." + step.getFieldName())
                .collect(Collectors.joining())
                .replaceFirst("^\\.", "");
    }

    private static String at(@Nullable JsonLocation location) {
        return location == null ? "" : "line " + location.getLineNr() + ": ";
    }

    private static final class TooLargeException extends IOException {
        private static final long serialVersionUID = 1L;

        String reason() {
            return "a record is larger than the limit of " + (MAX_RECORD_BYTES >> 20) + " MiB";
        }
    }

    /** Bounds the bytes of one record, and so the memory that it takes, however well they were compressed. */
    private static final class Allowance extends FilterInputStream {
        private long left = MAX_RECORD_BYTES;

        Allowance(InputStream input) {
            super(input);
        }

        void renew() {
            left = MAX_RECORD_BYTES;
        }

        @Override
        public int read(byte[] buffer, int offset, int length) throws IOException {
            int count = super.read(buffer, offset, length);
            left -= Math.max(0, count);
            if (left < 0) {
                throw new TooLargeException();
            }
            return count;
        }
    }
}
