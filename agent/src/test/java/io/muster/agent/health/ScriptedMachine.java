package io.muster.agent.health;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.FileTime;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;

/** A system in a directory, whose programs say what the test has scripted. */
final class ScriptedMachine {
    static final Instant NOW = Instant.parse("2030-01-10T00:00:00Z");
    static final String NFT = "nft --stateless --terse list ruleset";
    static final String APT_CONFIG = "apt-config dump APT::Periodic";
    static final String APT_GET = "apt-get --simulate --ignore-hold dist-upgrade";
    static final String SECURITY_INDEX = "var/lib/apt/lists/mirror_dists_bookworm-security_main_binary-amd64_Packages";
    static final String SECURITY_UPGRADE =
            "Inst libaom3 [3.6.0-1+deb12u1] (3.6.0-1+deb12u3 Debian-Security:12/oldstable-security [amd64]) []\n";

    final List<String> ran = new CopyOnWriteArrayList<>();
    private final Path root;
    private final Map<String, Programs.Output> script = new ConcurrentHashMap<>();

    ScriptedMachine(Path root) {
        this.root = root;
        file("proc/1/comm", "init\n");
    }

    /** Passes the default policy, and one that enforces updates. */
    static ScriptedMachine healthy(Path root) {
        return new ScriptedMachine(root)
                .says("ufw status", 0, "Status: active\n")
                .clamd(NOW.minus(Duration.ofHours(5)))
                .timers("apt-daily.timer", "apt-daily-upgrade.timer")
                .program("unattended-upgrade")
                .says(
                        APT_CONFIG,
                        0,
                        "APT::Periodic::Update-Package-Lists \"1\";\nAPT::Periodic::Unattended-Upgrade \"1\";\n")
                .says(APT_GET, 0, "")
                .file(SECURITY_INDEX, "", NOW.minus(Duration.ofHours(1)));
    }

    ScriptedMachine file(String name, String text) {
        return file(name, text, NOW);
    }

    ScriptedMachine file(String name, String text, Instant modified) {
        try {
            Path next = Files.writeString(root.resolve("next"), text);
            Files.setLastModifiedTime(next, FileTime.from(modified));
            Files.createDirectories(root.resolve(name).getParent());
            Files.move(next, root.resolve(name), StandardCopyOption.ATOMIC_MOVE);
            return this;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    ScriptedMachine program(String name) {
        return file("usr/sbin/" + name, "");
    }

    ScriptedMachine says(String command, int status, String output) {
        script.put(command, new Programs.Output(status, output));
        return program(command.split(" ", 2)[0]);
    }

    /** Boots it with systemd, and these units active. */
    ScriptedMachine timers(String... units) {
        for (String unit : units) {
            says("systemctl is-active " + unit, 0, "active\n");
        }
        return program("systemctl").file("run/systemd/system/.keep", "");
    }

    /** A running daemon, with signatures built at that time. */
    ScriptedMachine clamd(Instant built) {
        return program("clamd").file("proc/77/comm", "clamd\n").file("var/lib/clamav/daily.cld", signatures(built));
    }

    static String signatures(Instant built) {
        return "%-512s"
                .formatted("ClamAV-VDB:09 Jan 2030 04-24 -0500:27150:2051000:90:X:X:builder:" + built.getEpochSecond());
    }

    Examiner examiner() {
        return new Examiner(new Machine(root, this::run), Duration.ofDays(7));
    }

    HealthState examine() {
        return examiner().examine(NOW);
    }

    private Programs.Output run(List<String> command) {
        String line = String.join(" ", command)
                .substring((root + "/usr/sbin/").length())
                .replaceAll(" -o Dir::\\S+", "");
        ran.add(line);
        Programs.Output otherwise =
                line.startsWith("systemctl") ? new Programs.Output(3, "inactive\n") : new Programs.Output(127, line);
        return script.getOrDefault(line, otherwise);
    }
}
