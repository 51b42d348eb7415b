#include "core/room/handover.h"

#include "core/base/text.h"
#include "core/config/rack_file.h"
#include "core/link/ports.h"
#include "core/room/edits.h"
#include "core/room/schedule_store.h"
#include "core/storage/journal.h"
#include "core/storage/storage.h"

#include <QDir>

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

Result<> checkPlace(const Room &room, const Handover &handover)
{
    // Racks in one folder share its presets.
    for (const QFileInfo &file : QFileInfo(room.path.file).dir().entryInfoList({"*.json"})) {
        const Result<QByteArray> bytes = readFile(file.filePath());
        if (withoutLinks(file.filePath()) != room.path.file && bytes && parseRack(*bytes, {})
            && (handover.newName || !QFileInfo::exists(room.path.file)))
            return Error{Text::tr("The room needs a folder of its own, and %1 is in that one.")
                             .arg(file.filePath())};
    }
    const bool hasPresets = !room.presets.isFromMemory() && !room.presets.entries().isEmpty();
    if (handover.mayReplace || (room.rackDigest.isEmpty() && !hasPresets))
        return {};
    return Error{Text::tr("Nothing was changed, since there is a room at %1. Choose another place, "
                          "or have it replaced (rackctl: --force).")
                     .arg(room.path.named)};
}

void replacePresets(Draft &draft, const QMap<QString, QString> &texts)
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
        if (edit.before != edit.after.digest())
            draft.change(edit);
    }
}

void replaceRecords(Draft &draft, const CardRecord &cards, const QList<WebKey> &keys)
{
    const QString &rackFile = draft.room().path.file;
    const QString keysFile = KeyRing(rackFile).path();
    QList<FileEdit> edits = StateFile::editsFor(CardRecord::pathFor(rackFile), cards.toJson());
    edits.append({keysFile, digestOfFile(keysFile), FileImage(toBytes(keys))});
    edits.last().isSecret = true;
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
        const Result<> free = checkPlace(draft.room(), handover);
        const Result<RackConfig> rack = free ? rackToRestore(handover) : free.error();
        if (Result<> replaced =
                rack ? draft.replaceRackFile(rack->source, "replaced") : rack.error();
            !replaced)
            return replaced;
        replacePresets(draft, backup.presets);
        replaceRecords(draft, backup.cards, handover.newName ? QList<WebKey>() : backup.keys);
        draft.say(handover.newName ? Text::tr("Made this room from another")
                                   : Text::tr("Restored a backup"));
        Plan &plan = draft.plan();
        plan.isRestore = true;
        plan.renumbered = textsOf(rack->devices(), &DeviceConfig::id);
        plan.cautions << Text::tr("The schedule is paused until someone resumes it.")
                      << (handover.newName ? backup.leftOut : backup.cautions())
                      << portCautions(*rack);
        return {};
    };
}

} // namespace rackpanel
