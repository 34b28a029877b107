package io.muster.core.internal.health;

import static io.muster.protocol.wsh.SecurityUpdates.Scanned.MICROSOFT_UPDATE;
import static io.muster.protocol.wsh.SecurityUpdates.Scanned.WINDOWS_UPDATE;
import static io.muster.protocol.wsh.SecurityUpdates.Scanned.WSUS;

import io.muster.core.internal.policy.HealthPolicy;
import io.muster.protocol.wsh.AutomaticUpdates;
import io.muster.protocol.wsh.ClassAnswer;
import io.muster.protocol.wsh.Codes;
import io.muster.protocol.wsh.HealthClass;
import io.muster.protocol.wsh.Product;
import io.muster.protocol.wsh.Protection;
import io.muster.protocol.wsh.SecurityUpdates;
import io.muster.protocol.wsh.Severity;
import io.muster.protocol.wsh.WshStatement;
import java.util.List;

/**
 * The 114 steps of [MS-WSH] section 3.3.5.2 as one rule for each health class. Where the steps contradict each other or
 * the definitions of the codes, the rule follows the definitions and does not pass a client in doubt.
 */
final class ClassRules {
    private ClassRules() {}

    static ClassAnswer firewall(Protection reported, boolean required) {
        if (!required) {
            return ClassAnswer.of(HealthClass.FIREWALL, Codes.OK);
        }
        if (reported instanceof Protection.Unavailable unavailable) {
            return ClassAnswer.of(HealthClass.FIREWALL, unavailable.code()).withClientFailure();
        }
        List<Product> products = ((Protection.Products) reported).products();
        boolean anyEnabled = products.stream().anyMatch(Product::enabled);
        return ClassAnswer.of(HealthClass.FIREWALL, anyEnabled ? Codes.OK : enabledCode(firstRanked(products)));
    }

    /** Antivirus and antispyware. Each product is judged alone, so two half-healthy ones do not add up. */
    static ClassAnswer scanner(HealthClass healthClass, Protection reported, HealthPolicy.Protection policy) {
        if (!policy.enabled()) {
            return ClassAnswer.of(healthClass, Codes.OK, Codes.OK);
        }
        if (reported instanceof Protection.Unavailable unavailable) {
            return ClassAnswer.of(healthClass, unavailable.code(), Codes.OK).withClientFailure();
        }
        List<Product> products = ((Protection.Products) reported).products();
        for (Product product : products) {
            if (product.enabled() && (product.upToDate() || !policy.upToDate())) {
                return ClassAnswer.of(healthClass, Codes.OK, Codes.OK);
            }
        }
        Product product = firstRanked(products);
        return ClassAnswer.of(healthClass, enabledCode(product), policy.upToDate() ? upToDateCode(product) : Codes.OK);
    }

    static ClassAnswer automaticUpdates(AutomaticUpdates reported, boolean required) {
        if (!required || reported.enabled()) {
            return ClassAnswer.of(HealthClass.AUTOMATIC_UPDATES, Codes.OK);
        }
        int status = reported.status();
        ClassAnswer answer =
                ClassAnswer.of(HealthClass.AUTOMATIC_UPDATES, Codes.isError(status) ? status : Codes.NOT_ENABLED);
        boolean notStarted = status == Codes.SERVICE_NOT_STARTED || status == Codes.UPDATE_SERVICE_NOT_STARTED;
        return notStarted ? answer.withClientFailure() : answer;
    }

    static ClassAnswer securityUpdates(SecurityUpdates reported, int version, HealthPolicy.SecurityUpdates policy) {
        if (!policy.enforce()) {
            return updatesAnswer(Codes.OK);
        }
        if (reported instanceof SecurityUpdates.Unavailable unavailable) {
            return updatesAnswer(unavailable.code());
        }
        if (!(reported instanceof SecurityUpdates.Scanned scan)) {
            return updatesAnswer(Codes.VALIDATOR_FAILURE);
        }
        int source = version == WshStatement.VISTA ? Codes.OK : sourceCode(scan, policy);
        if (source != Codes.OK) {
            return updatesAnswer(source);
        }
        int minimum = minimumSeverity(policy).flag();
        boolean stale = scan.sinceSync().compareTo(policy.maxSyncAge()) > 0;
        boolean missing = scan.missing() && (scan.flags() & Severity.MASK) >= minimum;
        return stale || missing
                ? ClassAnswer.of(HealthClass.SECURITY_UPDATES, Codes.SYNC_AND_INSTALL_UPDATES, minimum)
                : updatesAnswer(Codes.OK);
    }

    private static Severity minimumSeverity(HealthPolicy.SecurityUpdates policy) {
        return switch (policy.minimumSeverity()) {
            case LOW -> Severity.LOW;
            case MODERATE -> Severity.MODERATE;
            case IMPORTANT -> Severity.IMPORTANT;
            case CRITICAL -> Severity.CRITICAL;
        };
    }

    private static ClassAnswer updatesAnswer(int code) {
        return ClassAnswer.of(HealthClass.SECURITY_UPDATES, code, 0);
    }

    /**
     * Steps 108 to 110. Step 109 has its two codes swapped, so this follows their definitions. Microsoft Update is
     * always allowed.
     */
    private static int sourceCode(SecurityUpdates.Scanned scan, HealthPolicy.SecurityUpdates policy) {
        if (scan.uses(WSUS) && !policy.wsus()) {
            return policy.windowsUpdate() ? Codes.SOURCE_MUST_BE_WU_OR_MU : Codes.SOURCE_MUST_BE_MU;
        }
        if (scan.uses(WINDOWS_UPDATE) && !policy.windowsUpdate()) {
            return policy.wsus() ? Codes.SOURCE_MUST_BE_MU_OR_WSUS : Codes.SOURCE_MUST_BE_MU;
        }
        return scan.uses(WSUS | WINDOWS_UPDATE | MICROSOFT_UPDATE) ? Codes.OK : Codes.NO_UPDATE_SOURCE;
    }

    private static int enabledCode(Product product) {
        if (product.failed()) {
            return product.status();
        }
        if (product.enabled()) {
            return Codes.OK;
        }
        return product.microsoft() ? Codes.NOT_ENABLED : Codes.THIRD_PARTY_NOT_ENABLED;
    }

    private static int upToDateCode(Product product) {
        if (product.failed() || product.upToDate()) {
            return Codes.OK;
        }
        return product.microsoft() ? Codes.NOT_UP_TO_DATE : Codes.THIRD_PARTY_NOT_UP_TO_DATE;
    }

    /** The product to report when none passes; among equals, the first in the message (section 2.2.9.6). */
    private static Product firstRanked(List<Product> products) {
        Product first = products.get(0);
        for (Product product : products) {
            if (rank(product) < rank(first)) {
                first = product;
            }
        }
        return first;
    }

    private static int rank(Product product) {
        if (product.failed()) {
            return 4;
        }
        if (product.microsoft()) {
            return 0;
        }
        return switch (product.status() & 0xF) {
            case Product.ENABLED -> 1;
            case Product.UP_TO_DATE -> 2;
            default -> 3;
        };
    }
}
