package io.muster.store.support.database;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.charset.StandardCharsets;
import java.util.List;
import org.junit.jupiter.api.Test;

class StoredTextTest {
    @Test
    void aNulAndTheSpellingOfItsEscapeStayApart() {
        List<String> texts = List.of("a", "a\0", "a\\x00", "a\\x5cx00", "a\\", "a\\xff", "C:\\x86", "\uFFFD\0");
        List<String> stored = texts.stream().map(StoredText::encode).toList();

        assertThat(stored).doesNotHaveDuplicates().noneMatch(text -> text.contains("\0"));
        assertThat(stored.stream().map(StoredText::decode)).isEqualTo(texts);
    }

    @Test
    void keysFitAnIndexAndStayApart() {
        String start = "\u20AC".repeat(600);
        List<String> keys = List.of(start, start + "a", start + "b", "a\0", "a", "\0a").stream()
                .map(StoredText::key)
                .toList();

        assertThat(keys).doesNotHaveDuplicates().allSatisfy(key -> {
            assertThat(key.getBytes(StandardCharsets.UTF_8))
                    .hasSizeLessThan(2000)
                    .doesNotContain(0);
            assertThat(StoredText.key(key)).isEqualTo(key);
        });
    }

    @Test
    void onlyTheWildcardsOfAGlobAreWild() {
        assertThat(StoredText.likeSearch(" 100%_ ")).isEqualTo("%100\\%\\_%");
        assertThat(StoredText.likeSearch("web-?.*\\")).isEqualTo("web-_.%\\\\");
        assertThat(StoredText.likeSearch(" ")).isNull();
    }
}
