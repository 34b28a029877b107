package io.muster.agent.health;

import io.muster.protocol.wsh.AutomaticUpdates;
import io.muster.protocol.wsh.Codes;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Updates on Debian, Ubuntu and their kin. */
final class Apt implements PackageManager {
    static final String LISTS = "var/lib/apt/lists";
    static final String STATUS = "var/lib/dpkg/status";

    private static final Pattern PERIODIC = Pattern.compile("(?im)^APT::Periodic::(\\S+) \"(.*)\";$");
    private static final Pattern INTERVAL = Pattern.compile("always|0*[1-9]\\d*[smhd]?");

    private final Machine machine;
    private final DryRun<Boolean> dryRun;

    Apt(Machine machine) {
        this.machine = machine;
        dryRun = new DryRun<>(machine, () -> AptUpgrades.lacksSecurityUpdate(machine));
    }

    @Override
    public AutomaticUpdates automaticUpdates() throws IOException {
        Map<String, String> periodic = PERIODIC.matcher(machine.ask("apt-config", "dump", "APT::Periodic"))
                .results()
                .collect(Collectors.toMap(
                        line -> line.group(1).toLowerCase(Locale.ROOT), line -> line.group(2), (first, last) -> last));
        if (periodic.isEmpty()) {
            return AutomaticUpdates.NEVER_CONFIGURED;
        }
        if ("0".equals(periodic.get("enable"))
                || !isOn(periodic, "update-package-lists")
                || !isScheduled("apt-daily.timer")) {
            return AutomaticUpdates.DISABLED;
        }
        if (isOn(periodic, "unattended-upgrade")
                && machine.has("unattended-upgrade")
                && isScheduled("apt-daily-upgrade.timer")) {
            return AutomaticUpdates.INSTALL;
        }
        return isOn(periodic, "download-upgradeable-packages") ? AutomaticUpdates.DOWNLOAD : AutomaticUpdates.CHECK;
    }

    @Override
    public PendingUpdates pendingUpdates() throws IOException {
        Path lists = machine.path(LISTS);
        List<Path> indexes = machine.list(lists, "*_Packages*");
        if (indexes.isEmpty()) {
            return new PendingUpdates.Unknown(Codes.UPDATE_SERVICE_NOT_STARTED);
        }
        if (indexes.stream().noneMatch(index -> index.getFileName().toString().contains("security"))) {
            return new PendingUpdates.Unknown(Codes.NO_UPDATE_SERVER);
        }
        boolean missing = dryRun.outcome(List.of(machine.path(STATUS), lists));
        if (!missing && machine.exists("run/reboot-required")) {
            return new PendingUpdates.Unknown(Codes.REBOOT_REQUIRED);
        }
        return new PendingUpdates.Known(missing ? Optional.of(PendingUpdates.UNRATED) : Optional.empty(), lastSync());
    }

    /**
     * A fetched file bears the time of its publication, and the stamp tells of later runs that found nothing new. The
     * daily job's own update-stamp proves nothing: apt-get update succeeds when no server can be reached.
     */
    private Instant lastSync() throws IOException {
        List<Path> evidence = new ArrayList<>(machine.list(machine.path(LISTS), "*security*"));
        evidence.add(machine.path("var/lib/apt/periodic/update-success-stamp"));
        return machine.newest(evidence).orElse(Instant.EPOCH);
    }

    private boolean isScheduled(String timer) throws IOException {
        return machine.bootedWithSystemd()
                ? machine.isActive(timer)
                : machine.exists("etc/cron.daily/apt-compat") && machine.runs("cron");
    }

    private static boolean isOn(Map<String, String> periodic, String key) {
        return INTERVAL.matcher(periodic.getOrDefault(key, "0")).matches();
    }
}
