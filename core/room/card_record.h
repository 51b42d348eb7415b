#pragma once

#include "core/model/change.h"

#include <QJsonObject>

namespace rackpanel {

/// The file in which a room remembers its cards' delays and button modes.
struct CardRecord
{
    /// By id. Each card's settings are an object with the keys that store() gives.
    QJsonObject cards;
    bool isDamaged = false;

    static QString pathFor(const QString &rackFile);
    /// Blocks on the disk.
    static CardRecord read(const QString &rackFile);
    static CardRecord fromJson(const QJsonObject &root) { return {root["cards"].toObject()}; }
    QJsonObject toJson() const { return {{"version", 1}, {"cards", cards}}; }

    /// `setting` stores a delay or a button mode.
    static void store(QJsonObject &settings, const Change &setting);
    /// The changes that would give a card those settings, relay by relay.
    static QList<Change> changesFor(const QString &id, const QJsonObject &settings);
};

} // namespace rackpanel
