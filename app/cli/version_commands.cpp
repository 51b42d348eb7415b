#include "app/cli/commands.h"
#include "core/base/text.h"
#include "core/config/room_versions.h"

namespace rackpanel::cli {
namespace {

Result<QList<RoomVersion>> versionsOf(const CommandContext &context)
{
    if (context.invocation().has("port"))
        return Error{Text::tr("Versions belong to a rack file, and --port has none.")};
    return roomVersions(context.rackPath().file);
}

} // namespace

Result<> listVersions(CommandContext &context)
{
    const Result<QList<RoomVersion>> versions = versionsOf(context);
    if (!versions)
        return versions.error();
    Json list = Json::array();
    for (int number = 0; const RoomVersion &version : *versions) {
        Json &json = list.children.emplace_back(wrapped("number", Json::number(++number)));
        json.append("time", timeJson(version.time, Qt::ISODate));
        json.append("devices", Json::number(version.devices));
        json.append("file", Json::string(version.rackCopy));
        context.tell(QString("%1  %2").arg(number, 2).arg(version.toText()));
    }
    if (context.wantsJson())
        context.sayJson(wrapped("versions", list));
    else if (versions->isEmpty())
        context.say(Text::tr("No version of this rack file has been kept yet."));
    context.finish();
    return {};
}

Result<> restoreVersion(CommandContext &context)
{
    const Result<QList<RoomVersion>> versions = versionsOf(context);
    if (!versions)
        return versions.error();
    const int number = parseWholeNumber(context.arguments().first()).value_or(0);
    if (number < 1 || number > versions->size())
        return Error{Text::tr("There is no version \"%1\". rackctl versions lists them.")
                         .arg(context.arguments().first())};
    const RoomVersion &version = versions->at(number - 1);
    const Result<QString> kept = restoreRackVersion(context.rackPath().file, version);
    if (!kept)
        return kept.error();
    if (context.wantsJson())
        context.sayJson(wrapped("replaced", textOrNull(*kept)));
    context.tell(Text::tr("Restored the version of %1.").arg(version.toText()));
    if (!kept->isEmpty())
        context.tell(Text::tr("The file that it replaced is kept as %1").arg(*kept));
    context.finish();
    return {};
}

QString withVersionAdvice(const QString &trouble, const RackPath &path)
{
    const QList<RoomVersion> versions = roomVersions(path.file, 1);
    if (versions.isEmpty())
        return trouble;
    return Text::tr(
               "%1 The last good version is of %2. \"rackctl versions restore 1\" brings it back.")
        .arg(trouble, versions.first().toText());
}

} // namespace rackpanel::cli
