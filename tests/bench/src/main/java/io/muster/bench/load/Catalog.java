package io.muster.bench.load;

import io.muster.cli.simulation.Machine;
import io.muster.protocol.tag.PackageTag;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/**
 * Made-up packages for machines of one size. Two thirds of a machine's packages are on every machine, the others on
 * one in ten, and each comes in one of three versions. So no two inventories are alike.
 */
public final class Catalog {
    private static final int VERSIONS = 3;
    private static final int RARITY = 10;

    private final int size;
    private final int common;
    private final List<PackageTag> tags;

    public Catalog(int size) {
        this(size, 2);
    }

    /** Catalogs with different major versions have no software in common. */
    public Catalog(int size, int major) {
        this.size = size;
        common = size * 2 / 3;
        tags = IntStream.range(0, (common + (size - common) * RARITY) * VERSIONS)
                .mapToObj(i ->
                        tag(name(i / VERSIONS), major + "." + i / VERSIONS % 40 + ".1-1+deb12u" + (i % VERSIONS + 1)))
                .toList();
    }

    /** The lower numbers are those that every machine has. */
    public static String name(int number) {
        return "libbench-" + Integer.toString(number + 50_000, Character.MAX_RADIX) + "-data";
    }

    public static PackageTag tag(String name, String version) {
        return new PackageTag("deb", name, version, "amd64", name, version, "debian", "12");
    }

    public Machine machine(long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        List<PackageTag> installed = new ArrayList<>(size);
        for (int i = 0; i < size; i++) {
            int number = i < common ? i : common + (i - common) * RARITY + random.nextInt(RARITY);
            installed.add(tags.get(number * VERSIONS + random.nextInt(VERSIONS)));
        }
        return new Machine("Debian GNU/Linux", "12", installed);
    }
}
