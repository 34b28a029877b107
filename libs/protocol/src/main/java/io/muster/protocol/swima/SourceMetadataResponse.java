package io.muster.protocol.swima;

import java.util.List;

/** Describes the collector's sources (RFC 8412 section 5.14). The draft has no such attribute. */
public record SourceMetadataResponse(List<Source> sources) implements SwimaAttribute {
    public SourceMetadataResponse {
        sources = List.copyOf(sources);
    }

    public record Source(int id, String metadata) {}
}
