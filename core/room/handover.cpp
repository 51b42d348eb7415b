#include "core/room/handover.h"

#include "core/base/text.h"
#include "core/config/rack_file.h"
#include "core/link/ports.h"
#include "core/room/edits.h"
#include "core/room/schedule_store.h"
#include "core/storage/journal.h"
#include "core/storage/storage.h"

#include <QDir>
#include <QRegularExpression>

namespace rackpanel {
namespace {

/// A name that no computer has, so that the link stays offline until it is given a port.
QString missingPort(qsizetype link)
{
    return "choose-a-port-" + num(link + 1);
}

Result<RackConfig> rackToRestore(const Handover &handover)
{
    const RackConfig &first = handover.backup.rack;
    RackConfig rack = first;
    for (qsizetype index = 0; index < rack.links.size(); ++index) {
        QString &port = rack.links[index].port;
        const QString chosen = normalPort(handover.ports.value(index));
        const auto isShared = [&chosen](const LinkConfig &link) {
            return samePort(link.port, chosen);
        };
        if (handover.newName && std::ranges::any_of(first.links, isShared))
            return Error{Text::tr("%1 belongs to the first room.").arg(chosen)};
        if (!chosen.isEmpty())
            port = chosen;
        else if (handover.newName && portKind(port) != PortKind::Simulated)
            port = missingPort(index);
    }
    if (handover.newName) {
        rack.name = handover.newName->simplified();
        rack.web = {};
        rack.videohub = {};
        rack.mqtt = {};
        std::erase_if(rack.origin.children, [](const Json &member) {
            return member.hasKey(u"web") || member.hasKey(u"videohub") || member.hasKey(u"mqtt");
        });
    }
    return toBytes(rack) == toBytes(first) ? first : asSaved(rack);
}

/// Another rack in that folder, which would share its presets; empty if there is none.
QString neighbourOf(const QString &rackFile)
{
    static const QRegularExpression keptCopy("-(replaced|unreadable)\\b");
    for (const QFileInfo &file : QFileInfo(rackFile).dir().entryInfoList({"*.json"})) {
        const Result<QByteArray> bytes = readFile(file.filePath());
        if (withoutLinks(file.filePath()) != rackFile && !file.fileName().contains(keptCopy)
            && bytes && parseRack(*bytes, {}))
            return file.filePath();
    }
    return {};
}

Result<> checkPlace(const Room &room, const Handover &handover, const QString &neighbour)
{
    if (!neighbour.isEmpty() && (handover.newName || room.rackDigest.isEmpty()))
        return Error{
            Text::tr("The room needs a folder of its own, and %1 is in that one.").arg(neighbour)};
    const bool hasPresets = !room.presets.isFromMemory() && !room.presets.entries().isEmpty();
    if (handover.mayReplace || (room.rackDigest.isEmpty() && !hasPresets))
        return {};
    return Error{Text::tr("Nothing was changed, since there is a room at %1. %2")
                     .arg(room.path.named, handover.howToReplace)};
}

Result<> replacePresets(Draft &draft, const QMap<QString, QString> &texts, bool keepsOthers)
{
    const PresetIndex &presets = draft.room().presets;
    QMap<QString, FileEdit> edits;
    for (const PresetIndex::Entry &entry :
         presets.isFromMemory() ? QList<PresetIndex::Entry>() : presets.files())
        edits[entry.path] = removalOf(entry, presets);
    for (const auto &[name, text] : texts.asKeyValueRange()) {
        const QString path = QDir(presets.folders().last()).filePath(name);
        edits[path].path = path;
        edits[path].after = FileImage(text.toUtf8());
    }
    for (const FileEdit &edit : std::as_const(edits)) {
        if (edit.before == edit.after.digest() || (keepsOthers && edit.after.isNull()))
            continue;
        // Writing would follow it, perhaps to a preset that other rooms use.
        if (!edit.after.isNull() && QFileInfo(edit.path).isSymLink())
            return Error{Text::tr("Nothing was changed, since %1 is a link to another file. Move "
                                  "the link away first.")
                             .arg(edit.path)};
        draft.change(edit);
        if (!edit.before.isEmpty())
            draft.plan().cautions << Text::tr("The former %1 is now in deleted-presets.")
                                         .arg(QFileInfo(edit.path).fileName());
    }
    return {};
}

void replaceRecords(Draft &draft, const Handover &handover)
{
    const CardRecord &cards = handover.backup.cards;
    const FileImage keys(toBytes(handover.newName ? QList<WebKey>() : handover.backup.keys));
    const QString &rackFile = draft.room().path.file;
    const QString keysFile = KeyRing(rackFile).path();
    QList<FileEdit> edits = StateFile::editsFor(CardRecord::pathFor(rackFile), cards.toJson());
    // A key that has been removed since the backup may be in the wrong hands.
    if (const QByteArray before = digestOfFile(keysFile); before.isEmpty() || handover.newName)
        edits.append({.path = keysFile, .before = before, .after = keys, .isSecret = true});
    else if (before != keys.digest())
        draft.plan().cautions << Text::tr("The room keeps the web keys that it has now.");
    for (FileEdit &edit : edits) {
        if (!edit.before.isEmpty() && edit.before != edit.after.digest())
            edit.copyTo = edit.path + " replaced";
    }
    for (const FileEdit &edit : edits + ScheduleStore::pausing(rackFile))
        draft.change(edit);
}

QStringList portCautions(const RackConfig &rack)
{
    const QStringList here = textsOf(availablePorts(), &PortInfo::port);
    QStringList lines;
    for (const LinkConfig &link : rack.links) {
        if (portKind(link.port) == PortKind::Serial && !QFileInfo::exists(link.port)
            && std::ranges::none_of(here, std::bind_front(samePort, link.port)))
            lines << Text::tr("Choose a port for %1: this computer has no %2.")
                         .arg(textsOf(link.devices, &DeviceConfig::title).join(", "), link.port);
    }
    if (!lines.isEmpty() && !here.isEmpty())
        lines << Text::tr("It has %1.").arg(here.join(", "));
    return lines;
}

} // namespace

RoomEdit restoreBackup(const Handover &handover)
{
    return [handover](Draft &draft) -> Result<> {
        const Backup &backup = handover.backup;
        const QString neighbour = neighbourOf(draft.room().path.file);
        const Result<> free = checkPlace(draft.room(), handover, neighbour);
        const Result<RackConfig> rack = free ? rackToRestore(handover) : free.error();
        Result<> replaced = rack ? draft.replaceRackFile(rack->source, "replaced") : rack.error();
        if (replaced)
            replaced = replacePresets(draft, backup.presets, !neighbour.isEmpty());
        if (!replaced)
            return replaced;
        replaceRecords(draft, handover);
        draft.say(handover.newName ? Text::tr("Made this room from another")
                                   : Text::tr("Restored: %1").arg(backup.contents().join(". ")));
        Plan &plan = draft.plan();
        plan.isRestore = true;
        plan.renumbered = textsOf(rack->devices(), &DeviceConfig::id);
        plan.cautions << Text::tr("The schedule is paused until someone resumes it.")
                      << (handover.newName ? backup.flaws : backup.cautions())
                      << portCautions(*rack);
        return {};
    };
}

} // namespace rackpanel
