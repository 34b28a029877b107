package io.muster.cli.nps;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.muster.cli.api.Json;
import io.muster.protocol.wsh.Severity;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;

/**
 * The validator's policy of [MS-WSH] section 3.3.1 and note 9, in Muster's terms.
 *
 * @param remarks what was not carried over as it stood
 */
record NpsPolicy(ObjectNode policy, List<String> remarks) {
    private static final Pattern VALIDATOR = Pattern.compile("(?i)\\\\Windows System Health Validator\\\\");
    private static final long LONGEST_SYNC_SECONDS = 259_200;

    private enum Section {
        GENERAL("health", "d40a68da-831c-4ca3-a273-1ac569205353"),
        // The specification prints this GUID with a digit missing from its first group.
        XP("healthXp", "[0-9a-f]{7,8}-263c-4ea2-b304-47a3b5136809");

        private final String key;
        private final Pattern path;

        Section(String key, String guid) {
            this.key = key;
            this.path = Pattern.compile("(?i)\\\\\\{" + guid + "}\\\\?$");
        }
    }

    /** With the defaults of section 3.3.3. */
    private enum Setting {
        FIREWALL("Firewall", "", "firewall", 1),
        ANTIVIRUS("AntiVirusRealTime", "antivirus", "enabled", 1),
        ANTIVIRUS_SIGNATURES("AntiVirusUptoDate", "antivirus", "upToDate", 1),
        ANTISPYWARE("AntiSpywareScanEnabled", "antispyware", "enabled", 1),
        ANTISPYWARE_SIGNATURES("AntiSpywareUpToDate", "antispyware", "upToDate", 1),
        AUTOMATIC_UPDATES("AutoUpdate", "", "automaticUpdates", 1),
        ENFORCE_UPDATES("EnforceUpdates", "securityUpdates", "enforce", 0),
        MINIMUM_SEVERITY("MinimumSeverityRating", "securityUpdates", "minimumSeverity", 0x200),
        SYNC_AGE("MaxDurationSinceLastSync", "securityUpdates", "maxSyncAge", 79_200),
        WINDOWS_UPDATE("WUAllowed", "securityUpdates", "windowsUpdate", 1),
        WSUS("WSUSAllowed", "securityUpdates", "wsus", 0);

        private final String registryName;
        private final String group;
        private final String key;
        private final long byDefault;

        Setting(String registryName, String group, String key, long byDefault) {
            this.registryName = registryName;
            this.group = group;
            this.key = key;
            this.byDefault = byDefault;
        }

        boolean belongsTo(Section section) {
            return section != Section.XP || !group.equals("antispyware");
        }
    }

    /** Throws {@link IllegalArgumentException} for a file that holds no such policy, or a value that cannot be meant. */
    static NpsPolicy read(byte[] file) {
        List<String> remarks = new ArrayList<>();
        Map<Section, Map<Setting, Long>> found = new EnumMap<>(Section.class);
        for (RegistryFile.Value value : RegistryFile.read(file, VALIDATOR)) {
            Optional<Section> section = Arrays.stream(Section.values())
                    .filter(candidate -> candidate.path.matcher(value.key()).find())
                    .findFirst();
            Optional<Setting> setting = Arrays.stream(Setting.values())
                    .filter(candidate -> candidate.registryName.equalsIgnoreCase(value.name()))
                    .findFirst();
            if (section.isEmpty() || setting.isEmpty()) {
                remarks.add("Line " + value.line() + " is left out: " + value.name()
                        + (section.isEmpty() ? " is under a key" : " is a value") + " that [MS-WSH] does not define.");
                continue;
            }
            long number = checked(setting.get(), value, remarks);
            Long earlier = found.computeIfAbsent(section.get(), unused -> new EnumMap<>(Setting.class))
                    .put(setting.get(), number);
            if (earlier != null && earlier != number) {
                throw value.mistake("is set twice, to different values");
            }
        }
        if (found.isEmpty()) {
            throw new IllegalArgumentException("it holds no health policy; export the key HKEY_LOCAL_MACHINE\\SOFTWARE"
                    + "\\Microsoft\\Windows NT\\CurrentVersion\\Windows System Health Validator");
        }
        ObjectNode policy = Json.object();
        for (Section section : Section.values()) {
            Map<Setting, Long> settings = found.get(section);
            if (settings == null) {
                remarks.add("The file has no settings for " + section.key + ", so the defaults hold there.");
            } else {
                write(policy.putObject(section.key), section, settings);
            }
        }
        return new NpsPolicy(policy, remarks);
    }

    String toYaml() {
        StringBuilder yaml = new StringBuilder();
        appendYaml(yaml, policy, "");
        return yaml.toString();
    }

    private static long checked(Setting setting, RegistryFile.Value value, List<String> remarks) {
        long number = value.dword().orElseThrow(() -> value.mistake("must be a DWORD, such as dword:00000001"));
        switch (setting) {
            case MINIMUM_SEVERITY -> {
                if (number == 0 || number == Severity.UNSPECIFIED.flag()) {
                    remarks.add(
                            "Line " + value.line() + ": a severity below Low acts as Low, and is imported as that.");
                    return Severity.LOW.flag();
                }
                if (severity(number).isEmpty()) {
                    throw value.mistake("must be 80, 100, 200 or 400 in hexadecimal");
                }
            }
            case SYNC_AGE -> {
                if (number > LONGEST_SYNC_SECONDS) {
                    throw value.mistake("is " + number + " seconds, but may be at most 259200 (72 hours)");
                }
            }
            default -> {
                if (number > 1) {
                    throw value.mistake("must be 0 or 1");
                }
            }
        }
        return number;
    }

    private static void write(ObjectNode out, Section section, Map<Setting, Long> settings) {
        for (Setting setting : Setting.values()) {
            if (setting.belongsTo(section)) {
                long number = settings.getOrDefault(setting, setting.byDefault);
                ObjectNode group = setting.group.isEmpty() ? out : out.withObjectProperty(setting.group);
                switch (setting) {
                    case MINIMUM_SEVERITY ->
                        group.put(setting.key, severity(number).orElseThrow());
                    case SYNC_AGE ->
                        group.put(setting.key, Duration.ofSeconds(number).toString());
                    default -> group.put(setting.key, number == 1);
                }
            }
        }
    }

    private static Optional<String> severity(long flag) {
        return Arrays.stream(Severity.values())
                .filter(severity -> severity.flag() == flag)
                .findFirst()
                .map(Severity::words);
    }

    /** No key or value here needs quoting. */
    private static void appendYaml(StringBuilder yaml, ObjectNode node, String indent) {
        node.properties().forEach(property -> {
            yaml.append(indent).append(property.getKey()).append(':');
            if (property.getValue() instanceof ObjectNode nested) {
                appendYaml(yaml.append('\n'), nested, indent + "  ");
            } else {
                yaml.append(' ').append(property.getValue().asText()).append('\n');
            }
        });
    }
}
