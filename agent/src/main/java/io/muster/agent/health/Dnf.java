package io.muster.agent.health;

import io.muster.protocol.wsh.AutomaticUpdates;
import io.muster.protocol.wsh.Codes;
import io.muster.protocol.wsh.Severity;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;

/** Updates on Fedora, Red Hat Enterprise Linux and their kin, with dnf 4 or 5. */
final class Dnf implements PackageManager {
    private static final List<String> CACHES = List.of("var/cache/dnf", "var/cache/libdnf5");
    private static final List<String> RPM_DATABASES = List.of("var/lib/rpm", "usr/lib/sysimage/rpm");
    private static final Set<String> TRUE = Set.of("1", "yes", "true", "on");
    /** After the advisory's name, dnf 4 prints "Important/Sec." and dnf 5 "security Important", cut to fit. */
    private static final Pattern ADVISORY = Pattern.compile("(?m)^\\S+ +(?:(\\S*)/Sec\\.|secu\\w* +(\\S+)) ");

    private final Machine machine;
    private final DryRun<String> dryRun;

    Dnf(Machine machine) {
        this.machine = machine;
        dryRun = new DryRun<>(
                machine, () -> machine.ask("dnf", "--cacheonly", "--quiet", "updateinfo", "list", "--security"));
    }

    @Override
    public AutomaticUpdates automaticUpdates() throws IOException {
        if (!machine.bootedWithSystemd()) {
            return AutomaticUpdates.DISABLED;
        }
        boolean configured = machine.isActive("dnf-automatic.timer") || machine.isActive("dnf5-automatic.timer");
        if (machine.isActive("dnf-automatic-install.timer") || (configured && isOn("apply_updates", "no"))) {
            return AutomaticUpdates.INSTALL;
        }
        if (machine.isActive("dnf-automatic-download.timer") || (configured && isOn("download_updates", "yes"))) {
            return AutomaticUpdates.DOWNLOAD;
        }
        return configured || machine.isActive("dnf-automatic-notifyonly.timer")
                ? AutomaticUpdates.CHECK
                : AutomaticUpdates.DISABLED;
    }

    @Override
    public PendingUpdates pendingUpdates() throws IOException {
        List<Path> metadata = new ArrayList<>();
        boolean fetched = false;
        for (Path repository : repositories()) {
            List<Path> files = machine.list(repository.resolve("repodata"), "*");
            fetched |= !files.isEmpty();
            // A repository without advisories lists no security update, however many it holds.
            if (files.stream().anyMatch(file -> file.getFileName().toString().contains("updateinfo"))) {
                metadata.addAll(files);
            }
        }
        Optional<Instant> lastSync = machine.newest(metadata);
        if (lastSync.isEmpty()) {
            return new PendingUpdates.Unknown(fetched ? Codes.NO_UPDATE_SERVER : Codes.UPDATE_SERVICE_NOT_STARTED);
        }
        for (String database : RPM_DATABASES) {
            metadata.addAll(machine.list(machine.path(database), "{rpmdb.sqlite,Packages}"));
        }
        Optional<Severity> worst = ADVISORY.matcher(dryRun.outcome(metadata))
                .results()
                .map(row -> severity(row.group(1) == null ? row.group(2) : row.group(1)))
                .max(Comparator.naturalOrder());
        return new PendingUpdates.Known(worst, lastSync.get());
    }

    /** With the cache's files among them, under which nothing is found. */
    private List<Path> repositories() throws IOException {
        List<Path> entries = new ArrayList<>();
        for (String cache : CACHES) {
            entries.addAll(machine.list(machine.path(cache), "*"));
        }
        return entries;
    }

    private boolean isOn(String key, String byDefault) throws IOException {
        String value = machine.setting("etc/dnf/automatic.conf", key).orElse(byDefault);
        return TRUE.contains(value.toLowerCase(Locale.ROOT));
    }

    private static Severity severity(String rating) {
        return switch (rating.substring(0, Math.min(3, rating.length()))) {
            case "Low" -> Severity.LOW;
            case "Mod" -> Severity.MODERATE;
            case "Imp" -> Severity.IMPORTANT;
            case "Cri" -> Severity.CRITICAL;
            default -> PendingUpdates.UNRATED;
        };
    }
}
