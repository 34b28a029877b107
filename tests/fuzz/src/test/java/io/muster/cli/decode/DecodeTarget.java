package io.muster.cli.decode;

import static io.muster.fuzz.Checks.attempt;
import static io.muster.fuzz.Checks.same;
import static io.muster.fuzz.Checks.texts;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.muster.fuzz.PtTlsTarget;
import io.muster.fuzz.SohTarget;
import io.muster.fuzz.Target;
import io.muster.protocol.Bytes;
import io.muster.protocol.swima.Dialect;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;

/** A file for {@code muster decode}. Whatever bytes it holds are explained without an exception. */
public final class DecodeTarget implements Target {
    /** A dump's "*" lets three lines stand for 64 MiB, which take too long to explain on every try. */
    private static final int LONGEST_EXPLAINED = 1 << 14;

    @Override
    public List<byte[]> seeds() {
        List<byte[]> seeds = new ArrayList<>(new SohTarget().seeds());
        seeds.addAll(new PtTlsTarget().seeds());
        byte[] soh = seeds.get(0);
        seeds.addAll(texts(
                "MS-Quarantine-SoH = 0x" + HexFormat.of().formatHex(soh),
                HexFormat.ofDelimiter(", ").withPrefix("0x").formatHex(soh) + " // C",
                dump(soh)));
        return seeds;
    }

    @Override
    public boolean accepts(byte[] input) throws Exception {
        Optional<Bytes> bytes = attempt(IllegalArgumentException.class, () -> HexText.read(input))
                .filter(read -> read.length() <= LONGEST_EXPLAINED);
        if (bytes.isEmpty()) {
            return false;
        }
        same(bytes.get(), HexText.read(bytes.get().toHex().getBytes(UTF_8)));
        Explanation.of(bytes.get(), Dialect.DRAFT_2016).partsAsJson();
        return Explanation.of(bytes.get(), Dialect.RFC_8412).firstFault().isEmpty();
    }

    private static String dump(byte[] bytes) {
        StringBuilder dump = new StringBuilder();
        for (int from = 0; from < bytes.length; from += 16) {
            String row = HexFormat.ofDelimiter(" ").formatHex(bytes, from, Math.min(bytes.length, from + 16));
            dump.append("%08x  %s  |.|\n".formatted(from, row));
        }
        return dump + "*\n%08x\n".formatted(bytes.length);
    }
}
