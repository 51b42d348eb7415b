#include "app/cli/commands.h"
#include "core/base/text.h"
#include "core/room/edits.h"

namespace rackpanel::cli {
namespace {

/// Versions from `unseenSince` on have no number, if that is a valid time.
Result<RoomVersion> numberedVersion(const QString &rackFile, const QString &word,
                                    const QDateTime &unseenSince)
{
    QList<RoomVersion> versions = roomVersions(rackFile);
    versions.removeIf(
        [&unseenSince, now = QDateTime::currentDateTime()](const RoomVersion &version) {
            return unseenSince.isValid() && version.time >= unseenSince && version.time <= now;
        });
    const int number = parseWholeNumber(word).value_or(0);
    if (number < 1 || number > versions.size())
        return Error{
            Text::tr("There is no version \"%1\". rackctl versions lists them.").arg(word)};
    return versions[number - 1];
}

} // namespace

Result<> listVersions(CommandContext &context)
{
    const QList<RoomVersion> versions = roomVersions(context.rackPath().file);
    Json list = Json::array();
    for (int number = 0; const RoomVersion &version : versions) {
        Json &json = list.children.emplace_back(wrapped("number", Json::number(++number)));
        json.append("time", timeJson(version.time, Qt::ISODate));
        json.append("devices", Json::number(version.devices));
        json.append("text", Json::string(version.text));
        json.append("by", Json::string(version.by));
        json.append("file", Json::string(version.rackCopy));
        context.tell(QString("%1  %2").arg(number, 2).arg(version.toText()));
    }
    context.sayJson(wrapped("versions", list));
    if (versions.isEmpty())
        context.tell(Text::tr("No version of this rack file has been kept yet."));
    context.finish();
    return {};
}

Result<> restoreNumberedVersion(CommandContext &context)
{
    // A new holder first keeps an edit by hand as a version, which the user has not seen listed.
    const QDateTime unseenSince =
        context.rack().isLive() ? QDateTime() : context.rack().document().writer().takenOverAt();
    const auto restore = [word = context.arguments().first(), unseenSince](Draft &draft) {
        const Result<RoomVersion> version =
            numberedVersion(draft.room().path.file, word, unseenSince);
        return version ? restoreVersion(*version)(draft) : version.error();
    };
    return context.edit(restore, [&context](const Saved &saved) {
        context.sayJson(wrapped("replaced", textOrNull(saved.copy)));
        for (const EditLine &line : saved.plan.lines)
            context.tell(line.text);
        if (!saved.copy.isEmpty())
            context.tell(Text::tr("The file that it replaced is kept as %1").arg(saved.copy));
        context.finish();
    });
}

QString withVersionAdvice(const QString &trouble, const RackPath &path)
{
    const QList<RoomVersion> versions = roomVersions(path.file, 1);
    if (versions.isEmpty())
        return trouble;
    return Text::tr(
               "%1 The last good version is of %2. \"rackctl versions restore 1\" brings it back.")
        .arg(trouble, versions.first().time.toString("yyyy-MM-dd HH:mm:ss"));
}

} // namespace rackpanel::cli
