#pragma once

#include "core/model/change.h"
#include "core/storage/file_edits.h"

namespace rackpanel {

/// One thing that an edit does, in the user's words.
struct EditLine
{
    QString text;
    /// The device and its output or relay, if it is about one.
    QString device;
    int number = 0;
};

/// An edit of a room, worked out to the last byte and not yet applied.
struct Plan
{
    /// The preset folders, and the Room::digest(), of the room that it was made for.
    QStringList folders;
    QByteArray basis;
    QList<FileEdit> files;

    QList<EditLine> lines;
    /// What will stop working.
    QStringList breaks;
    /// What the user has to see to, since the edit cannot.
    QStringList cautions;

    /// The devices whose numbers get other meanings. Nothing that was asked before may act there.
    QStringList renumbered;
    /// The relays that must be off.
    QList<Change> needsOff;
    /// The network services are to try again, even if the rack file stays as it is.
    bool retriesServices = false;
    /// It pauses the schedule and replaces the CardRecord, which a holder also has in memory.
    bool isRestore = false;
};

/// The first line, and how many more there are.
QString summaryOf(const QList<EditLine> &lines);

/// How an edit has ended, unless it failed.
struct Saved
{
    Plan plan;
    /// False if it was only planned.
    bool isApplied = false;
    /// See Committed.
    QString file;
    QString copy;
};

} // namespace rackpanel
