#include "app/cli/commands.h"
#include "core/base/text.h"
#include "core/labels/label_file.h"

namespace rackpanel::cli {
namespace {

void sayLabelChanges(CommandContext &context, const QList<LabelChange> &changes)
{
    Json list = Json::array();
    for (const LabelChange &change : changes) {
        Json json = wrapped("device", Json::string(change.device));
        json.append("kind", Json::string(keyword(change.kind)));
        json.append("number", Json::number(change.number));
        json.append("value", Json::string(change.to));
        list.children.push_back(json);
        context.tell(Text::tr(R"(%1, %2 %3: "%4", was "%5")")
                         .arg(change.device, keyword(change.kind), num(change.number), change.to,
                              change.from));
    }
    if (context.wantsJson())
        context.sayJson(wrapped("changes", list));
    else if (changes.isEmpty())
        context.say(Text::tr("No label differs."));
    context.finish();
}

} // namespace

Result<> exportLabels(CommandContext &context)
{
    QList<const DeviceConfig *> devices;
    for (const QString &id : context.devices())
        devices << context.config().device(id);
    const QString &path = context.arguments().first();
    if (path == "-")
        context.sayData(labelsToCsv(devices));
    else if (Result<> written = writeLabelFile(path, labelsToCsv(devices)); !written)
        return written;
    if (const QString caution = exportCaution(path); !caution.isEmpty())
        context.warn(caution);
    context.finish();
    return {};
}

Result<> importLabels(CommandContext &context)
{
    if (context.invocation().has("port"))
        return Error{Text::tr("Labels are kept in a rack file, and --port has none.")};
    const QString &path = context.arguments().first();
    Result<QList<LabelChange>> changes = parseLabels(
        *context.input(), path == "-" ? Text::tr("standard input") : path, context.config(),
        context.namedDevice(), context.invocation().value("encoding"));
    if (!changes)
        return changes.error();
    const qsizetype others = changes->removeIf([&context](const LabelChange &change) {
        return !context.namedDevice().isEmpty() && change.device != context.namedDevice();
    });
    if (others > 0)
        context.warn(Text::tr("Labels of other devices than %1 were left out: %2.")
                         .arg(context.namedDevice(), num(others)));
    if (changes->isEmpty() || context.invocation().has("dry-run")) {
        sayLabelChanges(context, *changes);
        return {};
    }
    context.rack().document().edit(std::bind_front(applyLabels, *changes),
                                   context.unlessEnded([&context, changes](const Result<> &saved) {
                                       saved ? sayLabelChanges(context, *changes)
                                             : context.failOn(saved);
                                   }));
    return {};
}

} // namespace rackpanel::cli
