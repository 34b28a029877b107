package io.muster.store.query.export;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertTimeoutPreemptively;

import java.io.StringWriter;
import java.time.Duration;
import java.time.Instant;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CsvTest {
    @Test
    void textIsQuotedAndOwnValuesAreBare() {
        StringWriter out = new StringWriter();

        new Csv(out, "a,b,c,d,e").row("say \"hi\",\nthen", null, 7, Instant.EPOCH, "n\0l");

        assertThat(out)
                .hasToString("\uFEFFa,b,c,d,e\r\n\"say \"\"hi\"\",\nthen\",,7,1970-01-01T00:00:00Z,\"n\\x00l\"\r\n");
    }

    @ParameterizedTest
    @ValueSource(strings = {"=1+1", "+1", "-a", "@SUM(A1)", "\tx", "\rx", " =A1", "\u200B=A1", "\uFF1DA1", "'quoted"})
    void whatCouldBeAFormulaIsGuarded(String text) {
        assertThat(Csv.text(text)).isEqualTo("\"'" + text + "\"");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "1.10",
                "007",
                "1-2",
                "1.2.3",
                "2024-01-02",
                "1e5",
                "1:2",
                "sept2",
                "TRUE",
                "5%",
                "20230311",
                "#N/A"
            })
    void whatWouldBeReadAsAValueIsGuarded(String text) {
        assertThat(Csv.text(text)).isEqualTo("\"'" + text + "\"");
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "openssl", "3.0.11-1~deb12u2", "7zip", "mar", "web-1", "a=b", "pkg:deb/debian/jq@1.6"})
    void otherTextIsLeftAlone(String text) {
        assertThat(Csv.text(text)).isEqualTo("\"" + text + "\"");
    }

    @ParameterizedTest
    @ValueSource(strings = {"1", "1.", " ", "jan"})
    void aHugeCellTakesLinearTime(String unit) {
        String cell = unit.repeat(200_000) + "x";

        assertThat(assertTimeoutPreemptively(Duration.ofSeconds(10), () -> Csv.text(cell)))
                .isEqualTo("\"" + cell + "\"");
    }
}
