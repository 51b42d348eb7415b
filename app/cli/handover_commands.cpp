#include "app/cli/commands.h"
#include "core/base/text.h"
#include "core/room/handover.h"
#include "core/room/sheet.h"

#include <QFileInfo>

namespace rackpanel::cli {

Result<> backUp(CommandContext &context)
{
    const QString &path = context.arguments().first();
    if (!context.invocation().has("force") && QFileInfo::exists(path))
        return Error{Text::tr("%1 exists. Add --force to overwrite it.").arg(path)};
    const Result<QStringList> cautions =
        writeBackup(reread(context.rack().document().room()), path);
    if (!cautions)
        return cautions.error();
    for (const QString &line : *cautions)
        context.warn(line);
    context.sayJson(wrapped("file", Json::string(path)));
    context.finish();
    return {};
}

Result<> restoreFromFile(CommandContext &context)
{
    const Result<Backup> backup = parseBackup(*context.input(), context.arguments().first());
    if (!backup)
        return backup.error();
    const Handover handover{.backup = *backup,
                            .newName = context.invocation().given("new-room"),
                            .mayReplace = context.invocation().has("force")};
    return context.edit(restoreBackup(handover), [&context, handover](const Saved &saved) {
        context.sayJson(wrapped("replaced", textOrNull(saved.copy)));
        context.tell(saved.plan.lines.first().text + ": " + handover.backup.contents().join(". "));
        if (!saved.copy.isEmpty())
            context.tell(Text::tr("The file that it replaced is kept as %1").arg(saved.copy));
        context.finish();
    });
}

Result<> exportSheet(CommandContext &context)
{
    const QString &path = context.arguments().first();
    if (Result<> written = writeSheet(reread(context.rack().document().room()), path); !written)
        return written;
    context.sayJson(wrapped("file", Json::string(path)));
    context.finish();
    return {};
}

} // namespace rackpanel::cli
