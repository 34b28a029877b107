package io.muster.e2e.services;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import io.muster.testing.Outside;
import io.smallrye.config.ConfigMapping;
import io.smallrye.config.ConfigMappings;
import java.io.IOException;
import java.io.InputStream;
import java.net.URL;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.HashSet;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;
import org.apache.kafka.clients.admin.AdminClientConfig;
import org.eclipse.microprofile.config.inject.ConfigProperty;

/** The settings that one service reads, found in its classes and in those of Quarkus and Kafka. */
final class KnownSettings {
    private static final Pattern EXPRESSION = Pattern.compile("\\$\\{([a-z.-]+)");

    private final Set<String> names = new HashSet<>();

    KnownSettings(String module) throws IOException, ClassNotFoundException {
        Path classes = Outside.project().resolve(module + "/target/classes");
        for (JavaClass type : new ClassFileImporter()
                .importPaths(classes, Outside.project().resolve("libs/runtime/target/classes"))) {
            if (type.isAnnotatedWith(ConfigMapping.class)) {
                addMapping(type.reflect());
            }
            type.getCodeUnits().stream()
                    .flatMap(unit -> unit.getParameters().stream())
                    .flatMap(parameter -> parameter.tryGetAnnotationOfType(ConfigProperty.class).stream())
                    .forEach(property -> names.add(property.name()));
        }
        EXPRESSION
                .matcher(Files.readString(classes.resolve("application.properties")))
                .results()
                .forEach(found -> names.add(found.group(1)));
        AdminClientConfig.configNames().forEach(name -> names.add("kafka." + name));
        for (URL list : Collections.list(ClassLoader.getSystemResources("META-INF/quarkus-config-roots.list"))) {
            try (InputStream in = list.openStream()) {
                for (String root : new String(in.readAllBytes(), StandardCharsets.UTF_8).split("\\s+")) {
                    if (root.matches(".*\\.(datasource|agroal|logging)\\..*")) {
                        addMapping(Class.forName(root));
                    }
                }
            }
        }
    }

    boolean hasVariable(String variable) {
        return names.stream()
                .map(name -> name.toUpperCase(Locale.ROOT).replaceAll("[^A-Z0-9*]", "_"))
                .anyMatch(name -> name.equals(variable));
    }

    private void addMapping(Class<?> mapping) {
        names.addAll(ConfigMappings.getProperties(ConfigMappings.ConfigClass.configClass(mapping))
                .keySet());
    }
}
