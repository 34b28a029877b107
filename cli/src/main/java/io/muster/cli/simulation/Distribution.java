package io.muster.cli.simulation;

import io.muster.protocol.tag.PackageTag;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.random.RandomGenerator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** An operating system and the packages that its simulated machines draw from. */
public final class Distribution {
    public static final Distribution DEBIAN = new Distribution("Debian GNU/Linux", "debian", "12", "deb", "amd64");
    public static final Distribution UBUNTU = new Distribution("Ubuntu", "ubuntu", "22.04", "deb", "amd64");
    public static final Distribution ALMALINUX = new Distribution("AlmaLinux", "almalinux", "9", "rpm", "x86_64");

    private static final int PERCENT = 100;
    private static final int PERCENT_PATCHED = 65;

    private final String product;
    private final String id;
    private final String release;
    private final String type;
    private final String architecture;
    private final List<Source> sources;
    private final List<PackageTag> padding = new ArrayList<>();

    /** The packages built from one source, in each of its versions, oldest first. They come and go together. */
    private record Source(String who, List<List<PackageTag>> builds) {
        boolean drawnFor(String role, RandomGenerator random) {
            return isOptional()
                    ? random.nextInt(PERCENT) < Integer.parseInt(who.replace("%", ""))
                    : who.equals("all") || who.equals(role);
        }

        boolean isOptional() {
            return who.endsWith("%");
        }

        List<PackageTag> draw(RandomGenerator random) {
            return builds.get(
                    random.nextInt(PERCENT) < PERCENT_PATCHED ? builds.size() - 1 : random.nextInt(builds.size()));
        }
    }

    private Distribution(String product, String id, String release, String type, String architecture) {
        this.product = product;
        this.id = id;
        this.release = release;
        this.type = type;
        this.architecture = architecture;
        try (InputStream list = Objects.requireNonNull(Distribution.class.getResourceAsStream(id + ".txt"))) {
            this.sources = new String(list.readAllBytes(), StandardCharsets.UTF_8)
                    .lines()
                    .filter(line -> !line.startsWith("#"))
                    .map(line -> source(List.of(line.split(" +", -1))))
                    .toList();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** A machine of a role such as {@code web}, padded with made-up packages to at least the given number. */
    public Machine machine(String role, int packages, RandomGenerator random) {
        List<PackageTag> installed = new ArrayList<>();
        for (Source source : sources) {
            if (source.drawnFor(role, random)) {
                installed.addAll(source.draw(random));
            }
        }
        installed.addAll(padding(Math.max(0, packages - installed.size())));
        return new Machine(product, release, installed);
    }

    /**
     * Upgrades, rolls back, installs or removes the packages of one source. Each is drawn as it was at the start, so
     * a fleet stays as varied as it began.
     */
    public void change(Machine machine, RandomGenerator random) {
        Set<PackageTag> installed = machine.installed().stream().collect(Collectors.toSet());
        for (long before = machine.lastEid(); machine.lastEid() == before; ) {
            Source source = sources.get(random.nextInt(sources.size()));
            List<PackageTag> build = source.draw(random);
            boolean present = source.builds().stream().anyMatch(installed::containsAll);
            boolean wanted = source.isOptional() ? source.drawnFor("", random) : present;
            if (present && !wanted) {
                machine.remove(build.stream().map(PackageTag::name).toList());
            } else if (wanted && !installed.containsAll(build)) {
                machine.install(build);
            }
        }
    }

    /** Shared among machines, so that a large fleet fits in memory. */
    private synchronized List<PackageTag> padding(int count) {
        IntStream.range(padding.size(), count)
                .mapToObj(number -> "libsimulated" + number)
                .forEach(name -> padding.add(tag(name, name, "1.0-1")));
        return List.copyOf(padding.subList(0, count));
    }

    /** Reads who has it, the source with any packages as {@code SOURCE=NAME,NAME}, and its versions. */
    private Source source(List<String> fields) {
        List<String> names = List.of(fields.get(1).split("[=,]", -1));
        List<String> packages = names.size() == 1 ? names : names.subList(1, names.size());
        return new Source(
                fields.get(0),
                fields.subList(2, fields.size()).stream()
                        .map(version -> packages.stream()
                                .map(name -> tag(name, names.get(0), version))
                                .toList())
                        .toList());
    }

    private PackageTag tag(String name, String source, String version) {
        return new PackageTag(type, name, version, architecture, source, version, id, release);
    }
}
