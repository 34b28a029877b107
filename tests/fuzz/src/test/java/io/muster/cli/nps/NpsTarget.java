package io.muster.cli.nps;

import static io.muster.fuzz.Checks.attempt;
import static io.muster.fuzz.Checks.same;
import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.muster.core.internal.policy.PolicyReader;
import io.muster.fuzz.Target;
import java.util.List;
import java.util.Optional;

/** A registry export. The policy that it is turned into is one that Muster accepts. */
public final class NpsTarget implements Target {
    private static final String EXPORT = """
            Windows Registry Editor Version 5.00

            [HKLM\\Windows System Health Validator\\{d40a68da-831c-4ca3-a273-1ac569205353}]
            "Firewall"=dword:00000000 ; off
            "MinimumSeverityRating"=dword:00000100
            "MaxDurationSinceLastSync"=dword:0002a300
            @=hex:00,\\
              01

            [HKLM\\Windows System Health Validator\\{51fec48-263c-4ea2-b304-47a3b5136809}]
            "EnforceUpdates"=dword:00000001
            "WUAllowed"=dword:00000001
            "WSUSAllowed"=dword:00000000
            """;

    @Override
    public List<byte[]> seeds() {
        return List.of(EXPORT.getBytes(UTF_8), EXPORT.replace("\n", "\r\n").getBytes(UTF_16));
    }

    @Override
    public boolean accepts(byte[] input) throws Exception {
        Optional<NpsPolicy> imported = attempt(IllegalArgumentException.class, () -> NpsPolicy.read(input));
        imported.ifPresent(read -> same(PolicyReader.read(read.policy().toString()), PolicyReader.read(read.toYaml())));
        return imported.isPresent();
    }
}
