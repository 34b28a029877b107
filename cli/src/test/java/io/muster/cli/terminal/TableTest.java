package io.muster.cli.terminal;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.List;
import org.junit.jupiter.api.Test;

class TableTest {
    private final StringWriter out = new StringWriter();
    private final Table<String> table = new Table<String>(
                    new Terminal(new PrintWriter(out), new PrintWriter(new StringWriter()), false, false))
            .column("NAME", name -> name)
            .column("END", name -> "|");

    @Test
    void columnsLineUpByWhatATerminalShows() {
        table.print(List.of("openssl", "秀丸", ""));
        assertThat(out.toString().lines()).containsExactly("NAME     END", "openssl  |", "秀丸     |", "-        |");
    }

    @Test
    void anEndpointsTextCannotSteerTheTerminal() {
        table.print(List.of("a\033[2J\r\n" + Character.toString(0x202E)));
        assertThat(out.toString().lines()).last().isEqualTo("a\\x1b[2J\\x0d\\x0a\\u{202e}  |");
    }

    @Test
    void aVeryLongNameIsCut() {
        table.print(List.of("x".repeat(10_000)));
        assertThat(out.toString().lines()).last().isEqualTo("x".repeat(79) + "…  |");
    }

    @Test
    void headingsComeOnceAndOnlyWithARow() {
        table.print(List.of());
        assertThat(out.toString()).isEmpty();
        table.print(List.of("a"));
        table.print(List.of("b"));
        assertThat(out.toString().lines()).containsExactly("NAME  END", "a     |", "b     |");
    }
}
