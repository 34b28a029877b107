package io.muster.core.internal.policy;

import java.util.Comparator;
import java.util.List;
import java.util.Locale;

/** Helps to word a mistake. */
final class Words {
    private static final int LONGEST_SHOWN = 60;

    private Words() {}

    static String quoted(String text) {
        return '"' + shortened(text) + '"';
    }

    static String shortened(String text) {
        String shown = text.length() > LONGEST_SHOWN ? text.substring(0, LONGEST_SHOWN) + "..." : text;
        return shown.replaceAll("\\p{Cntrl}", " ");
    }

    /** The valid word that is the fewest edits from the given one, ignoring case. */
    static String nearest(String given, List<String> valid) {
        String typed = shortened(given).toLowerCase(Locale.ROOT);
        return valid.stream()
                .min(Comparator.comparingInt(word -> distance(typed, word.toLowerCase(Locale.ROOT))))
                .orElseThrow();
    }

    /** Edits between two words, where swapping neighbours is one and a word cut short or drawn out is near. */
    private static int distance(String a, String b) {
        if (!a.equals(b) && Math.min(a.length(), b.length()) > 3 && (a.startsWith(b) || b.startsWith(a))) {
            return 1;
        }
        int[][] edits = new int[a.length() + 1][b.length() + 1];
        for (int i = 0; i <= a.length(); i++) {
            for (int j = 0; j <= b.length(); j++) {
                if (i == 0 || j == 0) {
                    edits[i][j] = i + j;
                    continue;
                }
                int replaced = edits[i - 1][j - 1] + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1);
                edits[i][j] = Math.min(replaced, Math.min(edits[i - 1][j], edits[i][j - 1]) + 1);
                if (i > 1 && j > 1 && a.charAt(i - 1) == b.charAt(j - 2) && a.charAt(i - 2) == b.charAt(j - 1)) {
                    edits[i][j] = Math.min(edits[i][j], edits[i - 2][j - 2] + 1);
                }
            }
        }
        return edits[a.length()][b.length()];
    }
}
