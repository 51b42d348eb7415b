#include "app/cli/commands.h"
#include "core/base/text.h"
#include "core/labels/label_file.h"

namespace rackpanel::cli {
namespace {

void sayLabelChanges(Run &run, const QList<LabelChange> &changes)
{
    Json list = Json::array();
    for (const LabelChange &change : changes) {
        Json json = wrapped("device", Json::string(change.device));
        json.append("kind", Json::string(keyword(change.kind)));
        json.append("number", Json::number(change.number));
        json.append("value", Json::string(change.to));
        list.children.push_back(json);
        run.tell(Text::tr(R"(%1, %2 %3: "%4", was "%5")")
                     .arg(change.device, keyword(change.kind), num(change.number), change.to,
                          change.from));
    }
    if (run.wantsJson())
        run.sayJson(wrapped("changes", list));
    else if (changes.isEmpty())
        run.say(Text::tr("No label differs."));
    run.finish();
}

} // namespace

Result<> exportLabels(Run &run)
{
    QList<const DeviceConfig *> devices;
    for (const QString &id : run.devices())
        devices << run.config().device(id);
    const QString &path = run.arguments().first();
    if (path == "-")
        run.sayData(labelsToCsv(devices));
    else if (Result<> written = writeLabelFile(path, labelsToCsv(devices)); !written)
        return written;
    if (const QString caution = exportCaution(path); !caution.isEmpty())
        run.warn(caution);
    run.finish();
    return {};
}

Result<> importLabels(Run &run)
{
    if (run.call().has("port"))
        return Error{Text::tr("Labels are kept in a rack file, and --port has none.")};
    const QString &path = run.arguments().first();
    Result<QList<LabelChange>> changes =
        parseLabels(*run.input(), path == "-" ? Text::tr("standard input") : path, run.config(),
                    run.namedDevice());
    if (!changes)
        return changes.error();
    const qsizetype others = changes->removeIf([&run](const LabelChange &change) {
        return !run.namedDevice().isEmpty() && change.device != run.namedDevice();
    });
    if (others > 0)
        run.warn(Text::tr("Labels of other devices than %1 were left out: %2.")
                     .arg(run.namedDevice(), num(others)));
    if (changes->isEmpty() || run.call().has("dry-run")) {
        sayLabelChanges(run, *changes);
        return {};
    }
    run.rack().document().edit(std::bind_front(applyLabels, *changes),
                               run.unlessEnded([&run, changes](const Result<> &saved) {
                                   saved ? sayLabelChanges(run, *changes) : run.failOn(saved);
                               }));
    return {};
}

} // namespace rackpanel::cli
