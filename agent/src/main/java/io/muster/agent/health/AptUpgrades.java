package io.muster.agent.health;

import io.muster.agent.host.Directories;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Asks apt whether a security update is missing. */
final class AptUpgrades {
    /** The origins of the new version follow it in the parentheses. */
    private static final Pattern SECURITY_UPGRADE = Pattern.compile("(?im)^Inst \\S+ [^(\\n]*\\(\\S+ [^)\\n]*security");

    private static final Pattern UPGRADE = Pattern.compile("(?m)^Inst (\\S+) \\[");
    private static final Pattern POSTPONED =
            Pattern.compile("(?m)^\\S.*(?:kept back|phasing|Not upgrading).*:\\n((?: .*\\n)++)");
    private static final Pattern INDEX_WITH_RELEASE = Pattern.compile("(?m)^ *-?\\d+ (\\S.*)\\n +release (.*)$");
    private static final Pattern CANDIDATE = Pattern.compile(" {2}Candidate: (\\S+)");
    private static final Pattern VERSION = Pattern.compile(" (\\*{3}| {3}) (\\S+) -?\\d+.*");
    private static final Pattern INDEX = Pattern.compile(" {6,}-?\\d+ (\\S.*)");

    private final Machine machine;
    private final Path cache;

    private AptUpgrades(Machine machine, Path cache) {
        this.machine = machine;
        this.cache = cache;
    }

    /** Blocks for some seconds. */
    static boolean lacksSecurityUpdate(Machine machine) throws IOException {
        Path directory = Files.createTempDirectory("muster-agent-apt").toAbsolutePath();
        try {
            return new AptUpgrades(machine, directory.resolve("pkgcache.bin")).lacksSecurityUpdate();
        } finally {
            Directories.delete(directory);
        }
    }

    private boolean lacksSecurityUpdate() throws IOException {
        String simulation = ask("apt-get", List.of("--simulate", "--ignore-hold", "dist-upgrade"));
        if (SECURITY_UPGRADE.matcher(simulation).find()) {
            return true;
        }
        // The simulation names only the newest version, which in -updates hides an earlier one in -security.
        Set<String> outdated = outdated(simulation);
        if (outdated.isEmpty()) {
            return false;
        }
        return hidesSecurityUpdate(policy(outdated), securityIndexes(policy(List.of())));
    }

    /** Those that would be upgraded, and those whose upgrade waits for a dependency or for its phase. */
    private static Set<String> outdated(String simulation) {
        Set<String> names = new TreeSet<>();
        UPGRADE.matcher(simulation).results().forEach(upgrade -> names.add(upgrade.group(1)));
        POSTPONED
                .matcher(simulation)
                .results()
                .flatMap(list -> Pattern.compile("\\s+").splitAsStream(list.group(1)))
                // APT::Get::Show-Versions adds "(old => new)".
                .filter(word -> word.matches("[a-z0-9][a-z0-9+.:-]+"))
                .forEach(names::add);
        return names;
    }

    /** By what an index says of itself, since its address may name anything. */
    private static Set<String> securityIndexes(String indexes) {
        return INDEX_WITH_RELEASE
                .matcher(indexes)
                .results()
                .filter(index -> index.group(2).toLowerCase(Locale.ROOT).contains("security"))
                .map(index -> index.group(1).strip())
                .collect(Collectors.toSet());
    }

    /** A package's versions come newest first. Those from the candidate down to the installed one are missing. */
    private static boolean hidesSecurityUpdate(String versionTables, Set<String> securityIndexes) {
        String candidate = "";
        boolean missing = false;
        for (String line : versionTables.lines().toList()) {
            Matcher named = CANDIDATE.matcher(line);
            Matcher version = VERSION.matcher(line);
            Matcher index = INDEX.matcher(line);
            if (named.matches()) {
                candidate = named.group(1);
                missing = false;
            } else if (version.matches()) {
                boolean installed = version.group(1).equals("***");
                missing = !installed && (missing || version.group(2).equals(candidate));
                // A pin can make an older version the candidate, and a downgrade is no update.
                candidate = installed ? "" : candidate;
            } else if (missing
                    && index.matches()
                    && securityIndexes.contains(index.group(1).strip())) {
                return true;
            }
        }
        return false;
    }

    private String policy(Collection<String> packages) throws IOException {
        List<String> arguments = new ArrayList<>(List.of("policy"));
        arguments.addAll(packages);
        return ask("apt-cache", arguments);
    }

    /** Run as root, apt would write the system's caches and a log even for a question. */
    private String ask(String program, List<String> arguments) throws IOException {
        List<String> all = new ArrayList<>(List.of(
                "-o", "Dir::Cache::pkgcache=" + cache, "-o", "Dir::Cache::srcpkgcache=", "-o", "Dir::Log::Planner="));
        all.addAll(arguments);
        return machine.ask(program, all.toArray(String[]::new));
    }
}
