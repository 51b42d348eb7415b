#include "app/cli/commands.h"
#include "core/base/text.h"
#include "core/labels/label_file.h"
#include "core/storage/storage.h"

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
    context.sayJson(wrapped("changes", list));
    if (changes.isEmpty())
        context.tell(Text::tr("No label differs."));
    context.finish();
}

} // namespace

Result<> exportLabels(CommandContext &context)
{
    QList<const DeviceConfig *> devices;
    for (const QString &id : context.devices())
        devices << context.config().device(id);
    const QString &path = context.arguments().first();
    const QString csv = labelsToCsv(devices);
    if (path == "-")
        context.sayData(csv);
    else if (!context.invocation().has("force") && checkExportTarget(path)
             && !isFreeForLabels(path, csv))
        return Error{Text::tr("%1 is left as it is, since it is no export of Rackpanel's, or has "
                              "been edited since. Add --force to overwrite it.")
                         .arg(path)};
    else if (Result<> written = writeLabelFile(path, csv); !written)
        return written;
    if (const QString caution = exportCaution(path); !caution.isEmpty())
        context.warn(caution);
    context.finish();
    return {};
}

Result<> importLabels(CommandContext &context)
{
    const QString &path = context.arguments().first();
    const auto made = std::make_shared<QList<LabelChange>>();
    const auto import = [made, bytes = *context.input(), device = context.namedDevice(),
                         file = path == "-" ? Text::tr("standard input") : path,
                         encoding =
                             context.invocation().value("encoding")](Draft &draft) -> Result<> {
        Result<QList<LabelChange>> changes =
            parseLabels(bytes, file, draft.room().rack, device, encoding);
        if (!changes)
            return changes.error();
        const qsizetype others = changes->removeIf([&device](const LabelChange &change) {
            return !device.isEmpty() && change.device != device;
        });
        if (others > 0)
            draft.plan().cautions << Text::tr("Labels of other devices than %1 were left out: %2.")
                                         .arg(device, num(others));
        *made = *changes;
        return changes->isEmpty() ? Result<>() : applyLabels(*changes, draft.rack());
    };
    return context.edit(import,
                        [&context, made](const Saved &) { sayLabelChanges(context, *made); });
}

} // namespace rackpanel::cli
