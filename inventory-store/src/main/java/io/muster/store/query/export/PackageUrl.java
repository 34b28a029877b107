package io.muster.store.query.export;

import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * A package URL, split around its qualifiers. All parts stay as they were encoded.
 *
 * @param subpath with its {@code #}, or empty
 */
record PackageUrl(String coordinates, List<String> qualifiers, String subpath) {
    static PackageUrl parse(String purl) {
        int hash = purl.indexOf('#');
        String[] parts = (hash < 0 ? purl : purl.substring(0, hash)).split("\\?", 2);
        List<String> qualifiers = parts.length < 2
                ? List.of()
                : Stream.of(parts[1].split("&", -1))
                        .filter(pair -> !pair.isEmpty())
                        .toList();
        return new PackageUrl(parts[0], qualifiers, hash < 0 ? "" : purl.substring(hash));
    }

    /** A qualifier's value, still encoded. */
    Optional<String> qualifier(String key) {
        return qualifiers.stream()
                .filter(pair -> key(pair).equals(key) && pair.length() > key.length() + 1)
                .map(pair -> pair.substring(key.length() + 1))
                .findFirst();
    }

    /** With its qualifiers in the order of their keys, as the canonical form has them. */
    String with(String key, String value) {
        String encoded = URLEncoder.encode(value, StandardCharsets.UTF_8)
                .replace("+", "%20")
                .replace("*", "%2A")
                .replace("%7E", "~")
                .replace("%3A", ":");
        return Stream.concat(qualifiers.stream().filter(pair -> !key(pair).equals(key)), Stream.of(key + "=" + encoded))
                .sorted(Comparator.comparing(PackageUrl::key))
                .collect(Collectors.joining("&", coordinates + "?", subpath));
    }

    private static String key(String pair) {
        return pair.split("=", 2)[0].toLowerCase(Locale.ROOT);
    }
}
