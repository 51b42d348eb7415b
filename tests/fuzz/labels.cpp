#include "core/labels/hub_text.h"
#include "core/labels/label_file.h"
#include "core/model/recall.h"
#include "tests/fuzz/fuzz.h"

namespace rackpanel::fuzz {
namespace {

RackConfig unlabelledRack()
{
    return {.links = {{.devices = {{.id = "hall", .model = *findModel("VS-606")}}},
                      {.devices = {{.id = "power", .model = *findModel("K8090")}}}}};
}

void checkExport(const RackConfig &rack)
{
    const Result<QList<LabelChange>> changes =
        parseLabels(labelsToCsv(rack.devices()).toUtf8(), "labels.csv", rack);
    require(changes && changes->isEmpty(), "an export comes back unchanged");
}

} // namespace

void check(const QByteArray &bytes)
{
    RackConfig rack = unlabelledRack();
    if (const Result<QList<LabelChange>> changes = parseLabels(bytes, "labels.csv", rack)) {
        require(bool(applyLabels(*changes, rack)), "what is read can be applied");
        checkExport(rack);
    } else {
        require(changes.error().text.startsWith("labels.csv"), "an error names the file");
    }
    if (const Result<Preset> preset = presetOfHubText(bytes, "dump.txt", rack, {}))
        require(recallRequest(*preset, rack) && parsePreset(toBytes(*preset), {}),
                "a dump's routes can be saved and recalled");
    if (bytes.size() < 40 && !bytes.contains('\0')) {
        rack.device("hall")->setLabel(LabelKind::Input, 1, QString::fromUtf8(bytes));
        checkExport(rack);
    }
}

} // namespace rackpanel::fuzz
