package io.muster.core.internal.policy;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.networknt.schema.InputFormat;
import com.networknt.schema.JsonSchema;
import com.networknt.schema.JsonSchemaFactory;
import com.networknt.schema.SpecVersion;
import io.muster.testing.Outside;
import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PolicyFilesTest {
    private static final JsonSchema SCHEMA =
            JsonSchemaFactory.getInstance(SpecVersion.VersionFlag.V7).getSchema(PolicyFiles.SCHEMA);

    @Test
    void theSchemaHasExactlyTheReadersKeys() throws IOException {
        JsonNode schema = new ObjectMapper().readTree(PolicyFiles.SCHEMA);

        Map.ofEntries(
                        Map.entry("", PolicyReader.KEYS),
                        Map.entry("/properties/health", HealthReader.KEYS),
                        Map.entry("/properties/healthXp", HealthReader.XP_KEYS),
                        Map.entry("/properties/enforcement", HealthReader.ENFORCEMENT_KEYS),
                        Map.entry("/definitions/protection", HealthReader.PROTECTION_KEYS),
                        Map.entry("/definitions/securityUpdates", HealthReader.UPDATE_KEYS),
                        Map.entry("/definitions/rule", RuleReader.KEYS),
                        Map.entry("/definitions/rule/properties/vulnerable", RuleReader.VULNERABLE_KEYS),
                        Map.entry("/definitions/selector", RuleReader.SELECTOR_KEYS),
                        Map.entry("/definitions/exception", RuleReader.EXCEPTION_KEYS),
                        Map.entry("/definitions/freshness", FreshnessReader.KEYS))
                .forEach((path, keys) -> assertThat(
                                schema.at(path + "/properties").fieldNames())
                        .toIterable()
                        .containsExactlyInAnyOrderElementsOf(keys));
    }

    @Test
    void aPolicyWrittenAsJsonReadsBackTheSameAndMeetsTheSchema() throws IOException {
        String text = PolicyReaderTest.everyKey();
        Policy policy = PolicyReader.read(text);

        JsonNode json = PolicyWriter.json(new ActivePolicy(4, policy));

        assertThat(json.get("version").asLong()).isEqualTo(4);
        assertThat(PolicyReader.read(json.toString())).isEqualTo(policy);
        assertThat(SCHEMA.validate(json)).isEmpty();
        assertThat(SCHEMA.validate(text, InputFormat.YAML)).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "health: {firewal: true}",
                "software: [{id: a}]",
                "freshness: [{os: debian}]",
                "software: [{forbid: {name: a}, mode: warn}]",
                "software: [{forbid: {name: a}, exceptions: [{reason: r}]}]"
            })
    void theSchemaCatchesMistakes(String text) {
        assertThat(SCHEMA.validate(text, InputFormat.YAML)).isNotEmpty();
    }

    @Test
    void theStarterIsTheDefaultsAndItsExamplesWork() {
        assertThat(PolicyReader.read(PolicyFiles.STARTER)).isEqualTo(Policy.DEFAULTS);
        assertThat(PolicyReader.read(PolicyFiles.STARTER.replace("\n#  ", "\n  "))
                        .software())
                .hasSize(3);
    }

    @ParameterizedTest
    @ValueSource(strings = {"policy.md", "vulnerabilities.md"})
    void theManualsExamplesAreValid(String page) throws IOException {
        List<String> examples = Pattern.compile("(?s)```yaml\n(.*?)```")
                .matcher(Files.readString(Outside.project().resolve("docs").resolve(page)))
                .results()
                .map(block -> block.group(1))
                .toList();

        assertThat(examples).isNotEmpty().allSatisfy(example -> {
            assertThat(PolicyReader.read(example)).isNotNull();
            assertThat(SCHEMA.validate(example, InputFormat.YAML)).isEmpty();
        });
    }
}
