package io.muster.e2e.events;

import io.muster.e2e.harness.Scratch;
import io.muster.testing.Outside;
import io.muster.testing.Programs;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Reads topics with a Kafka client that shares no code with Muster's, on its default settings. */
final class Kcat {
    private final Path program = Outside.program("kcat");
    private final Path output = Scratch.directory("kcat").resolve("values");

    List<byte[]> values(String broker, String topic) throws IOException {
        // %R is a value's length in four bytes.
        Programs.run("sh", "-c", "\"$0\" -C -e -q -b \"$1\" -t \"$2\" -f %R%s >\"$3\"", program, broker, topic, output);
        ByteBuffer bytes = ByteBuffer.wrap(Files.readAllBytes(output));
        List<byte[]> values = new ArrayList<>();
        while (bytes.hasRemaining()) {
            byte[] value = new byte[bytes.getInt()];
            bytes.get(value);
            values.add(value);
        }
        return values;
    }
}
