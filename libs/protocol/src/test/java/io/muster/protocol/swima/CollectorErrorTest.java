package io.muster.protocol.swima;

import static io.muster.protocol.swima.Vectors.assertBothWays;
import static io.muster.protocol.swima.Vectors.bytes;
import static io.muster.protocol.swima.Vectors.decode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.muster.protocol.MalformedException;
import io.muster.protocol.swima.CollectorError.Failed;
import io.muster.protocol.swima.CollectorError.FulfillmentFailed;
import io.muster.protocol.swima.CollectorError.Other;
import io.muster.protocol.swima.CollectorError.ResponseTooLarge;
import io.muster.protocol.swima.CollectorError.SubscriptionDenied;
import io.muster.protocol.swima.CollectorError.SubscriptionIdReuse;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CollectorErrorTest {
    private static final String IETF = "00 000000 000000";

    @ParameterizedTest
    @CsvSource({"RFC_8412,04,05,06,07,08", "DRAFT_2016,20,21,22,23,24"})
    void allFiveErrors(Dialect dialect, String failed, String denied, String large, String fulfillment, String reuse) {
        assertBothWays(dialect, 8, IETF + failed + "fffffff0 'disk'", new Failed(0xFFFF_FFF0L, "disk"));
        assertBothWays(dialect, 8, IETF + denied + "00000002", new SubscriptionDenied(2, ""));
        assertBothWays(dialect, 8, IETF + large + "00000003 80000000 'é'", new ResponseTooLarge(3, 0x8000_0000L, "é"));
        assertBothWays(
                dialect,
                8,
                IETF + fulfillment + "00000004" + IETF + large + "00000004 00000400 'big'",
                new FulfillmentFailed(4, new ResponseTooLarge(4, 1024, "big")));
        assertBothWays(dialect, 8, IETF + reuse + "00000005 'taken'", new SubscriptionIdReuse(5, "taken"));
    }

    @Test
    void anErrorOfAnotherDialectOrVendorKeepsItsBytes() {
        assertBothWays(Dialect.RFC_8412, 8, IETF + "20 00000001", new Other(0, 0x20, bytes("00000001")));
        assertBothWays(Dialect.DRAFT_2016, 8, IETF + "04 00000001", new Other(0, 4, bytes("00000001")));
        assertBothWays(Dialect.RFC_8412, 8, "00 005597 00000004 ab", new Other(0x5597, 4, bytes("ab")));
    }

    @Test
    void fulfillmentErrorsDoNotNest() {
        assertThatThrownBy(() -> decode(Dialect.RFC_8412, 8, (IETF + "07 00000001").repeat(10_000)))
                .isInstanceOf(MalformedException.class)
                .hasMessageContaining("sub-error");
    }
}
