package io.muster.protocol.tag;

import io.muster.protocol.Bytes;
import java.util.List;
import java.util.Optional;

/**
 * The tags of a file that can hold several: uSWID containers, or CoSWID tags one after another.
 *
 * @param tags each is a record that {@link Tags#read} gives a {@link Tag} for
 * @param whole false when the file holds more than these, which could not be read
 */
public record TagFile(List<Bytes> tags, boolean whole) {
    /** The most tags that are taken from one file. */
    public static final int MAX_TAGS = 10_000;

    public TagFile {
        tags = List.copyOf(tags);
    }

    /** Reads any bytes without throwing. Empty for a file of another kind, such as XML, which is one record. */
    public static Optional<TagFile> split(byte[] file) {
        return file.length > Tags.MAX_SIZE ? Optional.empty() : TagSplitter.split(file);
    }
}
