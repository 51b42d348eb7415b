#pragma once

#include "ui/controller/window_controller.h"

#include <QAbstractListModel>
#include <QTimer>

namespace rackpanel::ui {

/// The presets that pass the filter, each marked if it matches the rack's current state. A group's
/// name is a row too, which cannot be selected.
class PresetModel : public QAbstractListModel
{
    Q_OBJECT

public:
    static constexpr int PathRole = Qt::UserRole;

    PresetModel(WindowController &controller, QObject *parent);

    WindowController &controller() const { return m_controller; }
    bool isHeading(int row) const { return entry(row).path.isEmpty(); }
    /// For a heading, only the name and the group are set.
    const PresetIndex::Entry &entry(int row) const { return m_rows.at(row).entry; }
    /// The request that recalls the row's preset, or why it cannot be recalled.
    const Result<Request> &request(int row) const;
    bool isLive(int row) const;
    /// A word or shortcut to show after the name.
    QString note(int row) const;
    /// The text to show when there are no rows.
    QString emptyText() const;

    /// The edit that moves a preset to the gap above row `gap`, and into the group of the row above
    /// that gap. A heading takes its whole group along. Null if nothing would move.
    RoomEdit moveEdit(int row, int gap) const;
    /// The gap that moveEdit() would really use. A group goes only between groups.
    int gapFor(int row, int gap) const;

    int rowCount(const QModelIndex &parent = {}) const override;
    Qt::ItemFlags flags(const QModelIndex &index) const override;
    QVariant data(const QModelIndex &index, int role) const override;

private:
    struct Row
    {
        PresetIndex::Entry entry;
        /// Computed lazily, so only for the rows on screen.
        mutable std::optional<Result<Request>> request;
    };

    void reload();

    WindowController &m_controller;
    QList<Row> m_rows;
    QTimer m_repaintTimer;
};

} // namespace rackpanel::ui
