package io.muster.schemas;

import org.apache.avro.specific.SpecificRecord;

/** A Kafka topic and the type of its values. Keys are UTF-8 text. */
public final class Topic<T extends SpecificRecord> {
    private final String name;
    private final Codec<T> codec;

    private Topic(String name, Codec<T> codec) {
        this.name = name;
        this.codec = codec;
    }

    public static <T extends SpecificRecord> Topic<T> of(String name, Class<T> type) {
        return new Topic<>(name, Codec.of(type));
    }

    public String name() {
        return name;
    }

    public Codec<T> codec() {
        return codec;
    }

    @Override
    public String toString() {
        return name;
    }
}
