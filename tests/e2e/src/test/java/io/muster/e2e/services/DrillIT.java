package io.muster.e2e.services;

import static org.assertj.core.api.Assertions.assertThat;

import io.muster.e2e.harness.Child;
import io.muster.e2e.harness.Muster;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("cluster")
class DrillIT {
    @Test
    void killingEachKindOfProcessUnderLoadLosesNothing() throws InterruptedException {
        try (Child drill = Child.start(Muster.LAUNCHER, "drill", "--short")) {
            drill.process().waitFor(15, TimeUnit.MINUTES);
            System.out.println(drill.out());

            assertThat(drill.succeeded())
                    .contains(" 0 unhealthy and admitted", " 0 without their verdict", " 0 unlike their endpoint's")
                    .contains(" 0 missing", " 0 repeated", "Every promise held.");
        }
    }
}
