package io.muster.schemas;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.sun.management.ThreadMXBean;
import io.muster.schemas.internal.CatchUp;
import io.muster.schemas.internal.EndpointState;
import io.muster.schemas.internal.NewerSchemaException;
import io.muster.schemas.internal.Prompt;
import io.muster.schemas.internal.PromptKind;
import io.muster.schemas.internal.SwimaRequest;
import io.muster.schemas.internal.WebhookOffsets;
import io.muster.schemas.internal.WebhookStatus;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.time.Instant;
import java.util.Arrays;
import java.util.Base64;
import java.util.HexFormat;
import java.util.List;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericData;
import org.apache.avro.generic.GenericDatumReader;
import org.apache.avro.io.DecoderFactory;
import org.apache.avro.message.BinaryMessageDecoder;
import org.apache.avro.message.BinaryMessageEncoder;
import org.apache.avro.specific.SpecificData;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.errors.SerializationException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Today's classes play the newer release, and smaller schemas of the same names play the older one. */
class InternalEncodingTest {
    private static final Schema OLD_PROMPT = parse("""
            {'type':'record','name':'Prompt','namespace':'io.muster.schemas.internal','fields':[
              {'name':'endpoint','type':'string'},
              {'name':'kind','type':{'type':'enum','name':'PromptKind','symbols':['INVENTORY','UNKNOWN']}},
              {'name':'targets','type':{'type':'array','items':'string'}}]}""");

    private static final Schema OLD_REQUEST = parse("""
            {'type':'record','name':'SwimaRequest','namespace':'io.muster.schemas.internal','fields':[
              {'name':'id','type':'string'},
              {'name':'endpoint','type':'string'},
              {'name':'receivedAt','type':{'type':'long','logicalType':'timestamp-micros'}},
              {'name':'trigger','type':{'type':'enum','name':'SwimaTrigger','symbols':['PUSHED']}},
              {'name':'messages','type':{'type':'array','items':{'type':'record','name':'PostureMessage','fields':[
                {'name':'vendor','type':'int'},
                {'name':'subtype','type':'int'},
                {'name':'collectorId','type':'int'},
                {'name':'validatorId','type':'int'},
                {'name':'fault','type':['null','string']}]}}}]}""");

    private static final Schema OLD_STATE = parse("""
            {'type':'record','name':'EndpointState','namespace':'io.muster.schemas.internal','fields':[
              {'name':'endpoint','type':'string'},
              {'name':'verdicts','type':{'type':'array','items':{'type':'record','name':'LatestVerdict','fields':[
                {'name':'time','type':{'type':'long','logicalType':'timestamp-micros'}},
                {'name':'heardAt','type':{'type':'long','logicalType':'timestamp-micros'}},
                {'name':'statement','type':'string'},
                {'name':'failedRules','type':'string'},
                {'name':'verdict','type':{'type':'record','name':'io.muster.schemas.VerdictChange','fields':[
                  {'name':'id','type':'string'},
                  {'name':'validator','type':'string'},
                  {'name':'result','type':{'type':'enum','name':'Result','symbols':['ERROR']}},
                  {'name':'policyVersion','type':'long'}]}},
                {'name':'evidenceAt','type':['null',{'type':'long','logicalType':'timestamp-micros'}]}]}}}]}""");

    private final Codec<Prompt> prompts = upgraded(Prompt.class, OLD_PROMPT);
    private final Prompt prompt = Prompt.newBuilder()
            .setEndpoint("a")
            .setKind(PromptKind.INVENTORY)
            .setTargets(List.of("t"))
            .build();

    @Test
    void aNewSymbolMayTakeTheNumberOfAnOldOne() throws IOException {
        byte[] old = write(OLD_PROMPT, "{'endpoint':'a','kind':'INVENTORY','targets':['t']}");

        assertThat(HexFormat.of().formatHex(old)).endsWith("0261" + "00" + "02027400");
        assertThat(PromptKind.INVENTORY.ordinal()).isNotZero();
        assertThat(prompts.decode(old)).isEqualTo(prompt);
    }

    @Test
    void newFieldsInTheMiddleOfANestedRecordTakeTheirDefaults() throws IOException {
        byte[] old = write(OLD_REQUEST, """
                {'id':'r','endpoint':'a','receivedAt':1000000,'trigger':'PUSHED','messages':[
                  {'vendor':1,'subtype':2,'collectorId':3,'validatorId':4,'fault':{'string':'cut'}}]}""");

        SwimaRequest request = upgraded(SwimaRequest.class, OLD_REQUEST).decode(old);

        assertThat(request.getReceivedAt()).isEqualTo(Instant.ofEpochSecond(1));
        assertThat(request.getRoute()).isEmpty();
        assertThat(request.getMessages()).singleElement().satisfies(message -> {
            assertThat(message.getSubtype()).isEqualTo(2L);
            assertThat(message.getValidatorId()).isEqualTo(4);
            assertThat(message.getExclusive()).isFalse();
            assertThat(message.getAttributes()).isEmpty();
            assertThat(message.getFault()).contains("cut");
        });
    }

    @Test
    void aResolvedValueHasItsTimestampsAndCanBeComparedAndWrittenAgain() throws IOException {
        byte[] old = write(OLD_STATE, """
                {'endpoint':'a','verdicts':[{'time':1,'heardAt':1,'statement':'','failedRules':'',
                  'verdict':{'id':'v','validator':'wsh','result':'ERROR','policyVersion':1},
                  'evidenceAt':{'long':2000000}}]}""");
        Codec<EndpointState> states = upgraded(EndpointState.class, OLD_STATE);

        EndpointState state = states.decode(old);

        assertThat(state.getForgottenAt()).isEqualTo(Instant.EPOCH);
        assertThat(state.getVerdicts().get(0).getEvidenceAt()).contains(Instant.ofEpochSecond(2));
        assertThat(state.getVerdicts().get(0).getVerdict().getResult()).isEqualTo(Result.ERROR);
        assertThat(state.getVerdicts()).isEqualTo(states.decode(old).getVerdicts());
        assertThat(states.decode(states.encode(state))).isEqualTo(state);
    }

    @Test
    void aLaterVersionHasItsTrueFingerprintAndAvroReadsIt() throws IOException {
        byte[] bytes = prompts.encode(prompt);

        assertThat(bytes).startsWith(prompt.toByteBuffer().array()).endsWith(Encoding.header(OLD_PROMPT));
        assertThat(new BinaryMessageDecoder<>(GenericData.get(), Prompt.getClassSchema()).decode(bytes))
                .hasToString(prompt.toString());
    }

    @Test
    void anOlderReleaseKnowsTheValueOfANewerOne() {
        Encoding<Object> older = new InternalEncoding<>(new SpecificData(), OLD_PROMPT, List.of(OLD_PROMPT));

        assertThatThrownBy(() -> older.decode(prompts.encode(prompt)))
                .isInstanceOf(NewerSchemaException.class)
                .hasMessageMatching("A newer release of Muster wrote this Prompt, with the schema \\p{XDigit}{16}.*");
    }

    @Test
    void anyOtherUnknownFingerprintIsABadRecord() {
        byte[] bytes = prompts.encode(prompt);

        for (int length : new int[] {0, 9, 10, bytes.length}) {
            assertThatThrownBy(() -> Codec.of(CatchUp.class).decode(Arrays.copyOf(bytes, length)))
                    .isExactlyInstanceOf(SerializationException.class)
                    .hasMessage("Not a readable CatchUp: it does not start with this type's single-object header");
        }
    }

    @Test
    void aWebhookStatusOfANewerReleaseDoesNotPassForNone() {
        HexFormat hex = HexFormat.of();
        Schema first = SchemaVersions.of(WebhookStatus.getClassSchema()).get(0);
        byte[] newer = hex.parseHex("c3010102030405060708" + "00" + hex.formatHex(Encoding.header(first)));
        OffsetAndMetadata offset = new OffsetAndMetadata(7, Base64.getEncoder().encodeToString(newer));

        assertThatThrownBy(() -> WebhookOffsets.status(offset, "id")).isInstanceOf(NewerSchemaException.class);
    }

    /** The endpoint's length, the count of targets, and a target's length. */
    @ParameterizedTest
    @ValueSource(strings = {"e0ffffff0f", "0000" + "8080808008", "0000" + "02" + "e0ffffff0f"})
    void resolutionRefusesALengthThatPointsPastTheEndWithoutAllocatingIt(String body) {
        byte[] bytes = HexFormat.of().parseHex(HexFormat.of().formatHex(Encoding.header(OLD_PROMPT)) + body);
        ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
        long before = threads.getCurrentThreadAllocatedBytes();

        assertThatThrownBy(() -> prompts.decode(bytes)).hasMessage("Not a readable Prompt: it ends too soon");
        assertThat(threads.getCurrentThreadAllocatedBytes() - before).isLessThan(20_000_000);
    }

    private static <T extends SpecificRecord> Codec<T> upgraded(Class<T> type, Schema former) {
        SpecificData model = SpecificData.getForClass(type);
        Schema current = model.getSchema(type);
        assertThat(Evolution.internalFaults(former, current)).isEmpty();
        return new Codec<>(current.getName(), new InternalEncoding<T>(model, current, List.of(former, current)));
    }

    private static byte[] write(Schema schema, String json) throws IOException {
        Object value = new GenericDatumReader<>(schema)
                .read(null, DecoderFactory.get().jsonDecoder(schema, json.replace('\'', '"')));
        return new BinaryMessageEncoder<>(GenericData.get(), schema)
                .encode(value)
                .array();
    }

    private static Schema parse(String json) {
        return new Schema.Parser().parse(json.replace('\'', '"'));
    }
}
