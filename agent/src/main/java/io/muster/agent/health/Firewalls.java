package io.muster.agent.health;

import io.muster.agent.host.Causes;
import io.muster.protocol.wsh.Codes;
import io.muster.protocol.wsh.Product;
import io.muster.protocol.wsh.Protection;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;

/** The firewall class: ufw, firewalld and nftables. */
final class Firewalls {
    private static final int FIREWALLD_NOT_RUNNING = 252;
    private static final Pattern IPV4_TABLE = Pattern.compile("table (ip|inet) .*");
    private static final Pattern INPUT_HOOK = Pattern.compile("type filter hook input .*");
    /** Statements that match every packet. */
    private static final String UNCONDITIONAL = "(counter |log (prefix \"[^\"]*\" )?(level \\w+ )?)*";

    private static final Pattern REFUSES_ALL = Pattern.compile(UNCONDITIONAL + "(drop|reject)( .*)?");
    private static final Pattern ACCEPTS_ALL = Pattern.compile(UNCONDITIONAL + "accept( .*)?");

    private enum Firewall {
        UFW("ufw", "ufw"),
        FIREWALLD("firewalld", "firewall-cmd"),
        NFTABLES("nftables", "nft");

        private final String product;
        private final String program;

        Firewall(String product, String program) {
            this.product = product;
            this.program = program;
        }
    }

    private Firewalls() {}

    /** One firewall that is on settles the class. Otherwise one that cannot be asked leaves it unknown. */
    static Protection examine(Machine machine) throws IOException {
        List<Product> products = new ArrayList<>();
        List<String> doubts = new ArrayList<>();
        for (Firewall firewall : Firewall.values()) {
            try {
                if (machine.has(firewall.program)) {
                    products.add(new Product(firewall.product, isOn(firewall, machine) ? Product.ENABLED : 0));
                }
            } catch (IOException e) {
                doubts.add(Causes.of(e));
            }
        }
        if (!doubts.isEmpty() && products.stream().noneMatch(Product::enabled)) {
            throw new IOException(String.join("; ", doubts));
        }
        return products.isEmpty() ? new Protection.Unavailable(Codes.NOT_INSTALLED) : new Protection.Products(products);
    }

    private static boolean isOn(Firewall firewall, Machine machine) throws IOException {
        return switch (firewall) {
            // The file says what was asked for. Only the program knows whether the rules are loaded.
            case UFW ->
                !machine.setting("etc/ufw/ufw.conf", "ENABLED").orElse("").equalsIgnoreCase("no")
                        && machine.ask("ufw", "status").lines().anyMatch("Status: active"::equals);
            case FIREWALLD -> {
                Programs.Output state = machine.run("firewall-cmd", "--state");
                yield state.status() != FIREWALLD_NOT_RUNNING
                        && state.orFail("firewall-cmd").lines().anyMatch("running"::equals);
            }
            case NFTABLES -> filtersInput(machine.ask("nft", "--stateless", "--terse", "list", "ruleset"));
        };
    }

    /**
     * Whether an input chain refuses what it does not accept, by its policy or by a rule without conditions. Having
     * rules is not enough: container engines add some, and Debian's stock ruleset accepts everything.
     */
    private static boolean filtersInput(String ruleset) {
        boolean tableCounts = false;
        boolean inInputChain = false;
        boolean dropsByPolicy = false;
        for (String line : ruleset.lines().map(String::strip).toList()) {
            if (inInputChain) {
                boolean ends = line.equals("}");
                if (ends ? dropsByPolicy : REFUSES_ALL.matcher(line).matches()) {
                    return true;
                }
                inInputChain = !ends && !ACCEPTS_ALL.matcher(line).matches();
            } else if (line.startsWith("table ")) {
                tableCounts = IPV4_TABLE.matcher(line).matches();
            } else if (line.startsWith("flags ") && line.contains("dormant")) {
                tableCounts = false;
            } else if (tableCounts && INPUT_HOOK.matcher(line).matches()) {
                inInputChain = true;
                dropsByPolicy = line.endsWith("policy drop;");
            }
        }
        return false;
    }
}
