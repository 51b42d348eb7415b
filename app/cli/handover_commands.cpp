#include "app/cli/commands.h"
#include "core/base/text.h"
#include "core/room/handover.h"
#include "core/room/sheet.h"

#include <QFileInfo>

namespace rackpanel::cli {

Result<> backUp(CommandContext &context)
{
    const QString &path = context.arguments().first();
    if (path == "-")
        return Error{Text::tr("A backup goes to a file, and not to standard output.")};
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
    const auto restore = [bytes = *context.input(), call = context.invocation()](Draft &draft) {
        const Result<Backup> backup = parseBackup(bytes, call.arguments.first());
        return backup
                   ? restoreBackup({.backup = *backup,
                                    .newName = call.given("new-room"),
                                    .mayReplace = call.has("force"),
                                    .howToReplace = Text::tr("Add --force to replace it.")})(draft)
                   : backup.error();
    };
    return context.edit(restore, [&context](const Saved &saved) {
        context.sayJson(wrapped("replaced", textOrNull(saved.copy)));
        context.tell(saved.plan.lines.first().text);
        if (!saved.copy.isEmpty())
            context.tell(Text::tr("The file that it replaced is kept as %1").arg(saved.copy));
        context.finish();
    });
}

Result<> exportSheet(CommandContext &context)
{
    const QString &path = context.arguments().first();
    if (!context.invocation().has("force") && QFileInfo::exists(path) && !isSheet(path))
        return Error{Text::tr("%1 is no room sheet. Add --force to overwrite it.").arg(path)};
    if (Result<> written = writeSheet(reread(context.rack().document().room()), path); !written)
        return written;
    context.sayJson(wrapped("file", Json::string(path)));
    context.finish();
    return {};
}

} // namespace rackpanel::cli
