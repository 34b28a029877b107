package io.muster.testing;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.stream.Collectors;

/** FreeRADIUS's radclient, as a NAS that talks to one loopback port. */
public record RadClient(int port, String secret) {
    /** The value is a placeholder, which radclient replaces with the signature. */
    public static final String SIGNED = "Message-Authenticator = 0x00";

    private static final String SOH = "MS-Quarantine-SOH";
    private static final int DIGITS_PER_ATTRIBUTE = 2 * 247;

    /** What radclient printed. It shows a reply only when both of its authenticators are right. */
    public record Exchange(String text) {
        /** Such as Access-Accept. */
        public String code() {
            return reply().get(0).split(" ", -1)[1];
        }

        /** The reply's values of one attribute, in order and without quotes. */
        public List<String> values(String attribute) {
            String start = attribute + " = ";
            return reply().stream()
                    .filter(line -> line.startsWith(start))
                    .map(line -> line.substring(start.length()).replaceAll("^\"|\"$", ""))
                    .toList();
        }

        /** The pieces of the SoHR joined, in hexadecimal. */
        public String sohr() {
            return values(SOH).stream().map(piece -> piece.substring(2)).collect(Collectors.joining());
        }

        private List<String> reply() {
            List<String> lines = text.lines()
                    .map(String::strip)
                    .dropWhile(line -> !line.startsWith("Received "))
                    .toList();
            if (lines.isEmpty()) {
                throw new AssertionError("No reply: " + text);
            }
            return lines;
        }
    }

    /** An SoH in hexadecimal, as the attributes that carry it. */
    public static String soh(String hex) {
        StringBuilder lines = new StringBuilder();
        for (int from = 0; from < hex.length(); from += DIGITS_PER_ATTRIBUTE) {
            int to = Math.min(hex.length(), from + DIGITS_PER_ATTRIBUTE);
            lines.append(from == 0 ? "" : "\n").append(SOH + " += 0x").append(hex, from, to);
        }
        return lines.toString();
    }

    /** Sends an Access-Request. Each attribute is a line such as {@code User-Name = "bob"}. */
    public Exchange ask(String... attributes) {
        return send("auth", attributes);
    }

    public Exchange status() {
        return send("status", SIGNED);
    }

    private Exchange send(String kind, String... attributes) {
        String program = Outside.program("radclient").toString();
        try {
            Process process = new ProcessBuilder(program, "-x", "-r", "3", "-t", "7", "127.0.0.1:" + port, kind, secret)
                    .redirectErrorStream(true)
                    .start();
            try (OutputStream in = process.getOutputStream()) {
                in.write((String.join("\n", attributes) + "\n").getBytes(UTF_8));
            }
            return new Exchange(new String(process.getInputStream().readAllBytes(), UTF_8));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
