package io.muster.subscription.state;

import static org.assertj.core.api.Assertions.assertThat;

import io.muster.schemas.Part;
import java.nio.ByteBuffer;
import java.util.Random;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.processor.api.MockProcessorContext;
import org.apache.kafka.streams.state.KeyValueStore;
import org.apache.kafka.streams.state.Stores;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class TypedStoreTest {
    private final KeyValueStore<Bytes, byte[]> store =
            Stores.inMemoryKeyValueStore("state").get();

    @BeforeEach
    void open() {
        store.init(new MockProcessorContext<>().getStateStoreContext(), store);
    }

    @Test
    void aValueThatShrinksLeavesNoPieceBehindEvenAfterARestart() {
        parts().put("a", noise(1_200_000));
        assertThat(parts().get("a")).contains(noise(1_200_000));

        parts().put("a", noise(10));

        assertThat(parts().get("a")).contains(noise(10));
        assertThat(parts().namesAfter("", 10)).containsExactly("a");
        assertThat(store.approximateNumEntries()).as("the value and the mark").isEqualTo(2);
    }

    @Test
    void aLargeValueIsKeptCompressed() {
        Part zeros = new Part("", 0, 1, ByteBuffer.allocate(1_200_000));

        parts().put("a", zeros);

        assertThat(parts().get("a")).contains(zeros);
        assertThat(store.approximateNumEntries()).isEqualTo(1);
    }

    private TypedStore<Part> parts() {
        return new TypedStore<>(store, TypedStore.Kind.PART, Part.class);
    }

    private static Part noise(int length) {
        byte[] bytes = new byte[length];
        new Random(1).nextBytes(bytes);
        return new Part("", 0, 1, ByteBuffer.wrap(bytes));
    }
}
