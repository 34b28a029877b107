package io.muster.e2e.upgrade;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import io.muster.e2e.harness.Api;
import java.io.IOException;
import java.lang.reflect.Field;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import org.apache.kafka.clients.consumer.ConsumerRecord;

/** One build's schemas jar with that build's Avro, in a class loader that sees no other build. */
final class SchemasJar implements AutoCloseable {
    private static final String JARS = "{io.muster.muster-schemas,org.apache,org.slf4j,com.fasterxml}*.jar";

    private final URLClassLoader loader;
    private final Map<String, Object> codecs = new TreeMap<>();

    /** Knows the topics that are constants of {@code Topics}, and that of the subscription, which must be Avro. */
    SchemasJar(Release build, String subscription) throws IOException, ReflectiveOperationException {
        List<URL> urls = new ArrayList<>();
        try (DirectoryStream<Path> jars = Files.newDirectoryStream(build.serverLibraries(), JARS)) {
            for (Path jar : jars) {
                urls.add(jar.toUri().toURL());
            }
        }
        loader = new URLClassLoader(urls.toArray(URL[]::new), ClassLoader.getPlatformClassLoader());
        Class<?> topics = loader.loadClass("io.muster.schemas.Topics");
        add(topics.getMethod("subscriber", String.class).invoke(null, subscription));
        for (Field constant : topics.getFields()) {
            add(constant.get(null));
        }
    }

    Set<String> topics() {
        return codecs.keySet();
    }

    /** The records' values, with parts joined, as an array of the JSON that Avro prints. */
    JsonNode decode(String topic, List<ConsumerRecord<String, byte[]>> records)
            throws IOException, ReflectiveOperationException {
        Object codec = codecs.get(topic);
        Class<?> parts = loader.loadClass("io.muster.schemas.Parts");
        Map<Object, List<Object>> transfers = new HashMap<>();
        ArrayNode values = Api.JSON.createArrayNode();
        for (ConsumerRecord<String, byte[]> record : records) {
            Object bytes = record.value();
            Optional<?> part =
                    (Optional<?>) parts.getMethod("asPart", byte[].class).invoke(null, bytes);
            if (part.isPresent()) {
                List<Object> transfer =
                        transfers.computeIfAbsent(get(part.get(), "getTransfer"), id -> new ArrayList<>());
                transfer.add(part.get());
                if (transfer.size() < (int) get(part.get(), "getCount")) {
                    continue;
                }
                bytes = parts.getMethod("join", List.class).invoke(null, transfer);
            }
            Object value = codec.getClass().getMethod("decode", byte[].class).invoke(codec, bytes);
            values.add(Api.JSON.readTree(value.toString()));
        }
        return values;
    }

    @Override
    public void close() throws IOException {
        loader.close();
    }

    private void add(Object topic) throws ReflectiveOperationException {
        codecs.put((String) get(topic, "name"), get(topic, "codec"));
    }

    private static Object get(Object target, String method) throws ReflectiveOperationException {
        return target.getClass().getMethod(method).invoke(target);
    }
}
