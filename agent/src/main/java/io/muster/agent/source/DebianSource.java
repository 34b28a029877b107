package io.muster.agent.source;

import java.util.Comparator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The source package that a Debian binary was compiled from, which is what advisories name. */
record DebianSource(String name, String version) {
    private static final Pattern WITH_VERSION = Pattern.compile("([^\\s(]+)\\s*\\(\\s*([^\\s)]+)\\s*\\)");
    private static final Pattern BUILT_USING = Pattern.compile("\\s*([^\\s(]+)\\s*\\(\\s*=\\s*([^\\s)]+)\\s*\\)\\s*");
    private static final Pattern SIGNED = Pattern.compile("-signed(?=-|$)");

    /** From the fields of a binary package, of which the last two may be empty. */
    static DebianSource of(String binary, String version, String source, String builtUsing) {
        // Debian Policy 5.6.1: the source's name and version are given only where they differ.
        Matcher versioned = WITH_VERSION.matcher(source);
        DebianSource declared = versioned.matches()
                ? new DebianSource(versioned.group(1), versioned.group(2))
                : new DebianSource(source.isEmpty() ? binary : source, version);
        return SIGNED.matcher(declared.name).find() ? declared.whatWasSigned(builtUsing) : declared;
    }

    /**
     * A source such as linux-signed-amd64 only attaches signatures, and names the real one in Built-Using (Debian Policy
     * 7.8). That field also lists libraries that were linked in, so only a source of the same project counts.
     */
    private DebianSource whatWasSigned(String builtUsing) {
        String unsigned = SIGNED.matcher(name).replaceFirst("");
        return Pattern.compile(",")
                .splitAsStream(builtUsing)
                .map(BUILT_USING::matcher)
                .filter(Matcher::matches)
                .map(entry -> new DebianSource(entry.group(1), entry.group(2)))
                .filter(used -> project(used.name).equals(project(name)))
                .max(Comparator.comparingInt(
                        used -> (unsigned + "-").startsWith(used.name + "-") ? used.name.length() : 0))
                .orElse(this);
    }

    /** The leading letters, which grub-efi-amd64-signed shares with grub2. */
    private static String project(String source) {
        return source.replaceFirst("(?s)[^a-z].*", "");
    }
}
