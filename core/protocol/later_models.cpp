#include "core/protocol/later_models.h"

#include "core/base/text.h"
#include "core/protocol/protocol3000_codec.h"

namespace rackpanel {
namespace {

using namespace std::chrono_literals;

/// An SWT3-41-H takes about this long over each command of a chain.
constexpr std::chrono::milliseconds usualPause = 50ms;

/// Appends a row like `common` for each name, with its inputs and outputs.
void addRows(QList<Model> &rows, std::initializer_list<std::tuple<const char *, int, int>> models,
             const Model &common)
{
    for (const auto &[name, inputs, outputs] : models) {
        Model &row = rows.emplace_back(common);
        row.name = name;
        row.maker = "Kramer";
        row.inputs = inputs;
        row.outputs = outputs;
    }
}

} // namespace

QList<Model> laterModels()
{
    const Codec *p2000 = &protocol2000Codec();
    const Codec *vid = &protocol3000Dialects().front();
    const auto routing = [](Protocol3000Codec::Dialect dialect) {
        dialect.name = "route";
        dialect.firstInput = dialect.firstInput.value_or(1);
        return &Protocol3000Codec::of(dialect);
    };
    const Codec *fromZero = routing({.videoLayer = 12, .firstInput = 0});

    QList<Model> rows;
    addRows(rows, {{"Protocol 2000", 0, 0}}, {.codec = p2000, .mayHaveAudio = true});
    addRows(rows, {{"Protocol 3000", 0, 0}},
            {.codec = vid, .pause = usualPause, .mayHaveAudio = true});

    addRows(rows,
            {{"VS-66HDCP", 6, 6},
             {"VS-88H", 8, 8},
             {"VS-161HDMI", 16, 1},
             {"VS-311H", 3, 1},
             {"VS-41H", 4, 1},
             {"VS-81H", 8, 1}},
            {.codec = p2000});
    addRows(rows, {{"VS-84HN", 8, 4}}, {.codec = p2000, .pause = 200ms});
    addRows(rows, {{"VS-808xl", 8, 8}, {"VS-162AV", 16, 16}},
            {.codec = p2000, .mayHaveAudio = true});

    addRows(rows, {{"VS-44HN", 4, 4}, {"VS-66HN", 6, 6}, {"VS-88HN", 8, 8}},
            {.codec = p2000, .pause = 200ms, .otherProtocol = {{vid, 9600}}});
    addRows(rows,
            {{"VP-4x8AK", 4, 8}, {"VP-88K", 8, 8}, {"VP-8x8AK", 8, 8}, {"VP-16x18AK", 16, 18}},
            {.codec = vid, .pause = usualPause, .otherProtocol = {{p2000}}, .mayHaveAudio = true});
    addRows(rows, {{"VS-88DTP", 8, 8}},
            {.codec = vid, .pause = usualPause, .otherProtocol = {{p2000}}});

    addRows(rows, {{"VS-66H2", 6, 6}, {"VS-84H2", 8, 4}, {"VS-88H2", 8, 8}, {"VS-88H2A", 8, 8}},
            {.codec = vid, .pause = 100ms, .mayHaveAudio = true});
    addRows(rows, {{"VS-1616DN-EM", 16, 16}, {"MTX3-16-M", 16, 16}},
            {.codec = vid, .pause = usualPause, .mayHaveAudio = true, .isModular = true});
    addRows(rows, {{"VS-211UHD", 2, 1}}, {.codec = vid, .baud = 9600, .pause = usualPause});

    addRows(rows, {{"VS-42UHD", 4, 2}, {"SWT3-41-H", 4, 1}, {"VP-440X", 5, 1}},
            {.codec = routing({}), .pause = usualPause});
    addRows(rows, {{"VP-558", 11, 4}},
            {.codec = routing({.videoLayer = 12, .readLayer = 1}), .pause = usualPause});
    addRows(rows, {{"VS-411XS", 4, 1}},
            {.codec = routing({}), .pause = usualPause, .mayHaveAudio = true});
    addRows(rows, {{"VSM-4x4A", 4, 4}}, {.codec = routing({.off = 5}), .pause = usualPause});
    addRows(rows, {{"VP-440H2", 5, 1}}, {.codec = routing({.firstInput = 0}), .pause = usualPause});
    addRows(rows, {{"VP-440", 6, 1}}, {.codec = fromZero, .baud = 9600, .pause = usualPause});
    addRows(rows, {{"VP-444", 12, 1}},
            {.codec = fromZero, .baud = 9600, .pause = usualPause, .hasOnlyUdp = true});
    // The two rows for any unit stay ahead of the rest.
    std::ranges::sort(rows.begin() + 2, rows.end(), [](const Model &a, const Model &b) {
        return a.name.compare(b.name, Qt::CaseInsensitive) < 0;
    });
    return rows;
}

QList<std::pair<QString, QString>> unsupportedModels()
{
    const QString xRoute = Text::tr("it routes with X-ROUTE, which Rackpanel does not speak.");
    const QString neither = Text::tr("it speaks neither Protocol 2000 nor Protocol 3000.");
    return {{"VS-44H2", xRoute},
            {"VS-8UFX", xRoute},
            {"VS-84UT", xRoute},
            {"VS-88UT", xRoute},
            {"VP-734", neither},
            {"VP-773A", neither},
            {"VP-778", Text::tr("the sources disagree on how it numbers its inputs, so a click "
                                "could select the wrong one.")}};
}

} // namespace rackpanel
