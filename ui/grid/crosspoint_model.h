#pragma once

#include "ui/controller/device_handle.h"

#include <QAbstractTableModel>

namespace rackpanel::ui {

/// What one cell of the grid shows.
struct Crosspoint
{
    enum class State {
        Idle,
        Confirmed,
        Pending,
        Failed,
        Unknown,
        LastKnown, ///< unknown, but this was the route that the device last reported
        Partial,   ///< confirmed on some levels only
    };

    State state = State::Idle;
    bool staged = false;
    bool previewed = false;
    bool locked = false;
    /// For State::Partial: the levels that have this route, with the leader as 1.
    ChannelSet levels;

    bool operator==(const Crosspoint &) const = default;
};

/// A switcher's crosspoints. Rows are outputs, then "all"; columns are inputs, then Off if
/// the model has that.
class CrosspointModel : public QAbstractTableModel
{
    Q_OBJECT

public:
    /// The output of the last row, on a switcher that has more than one.
    static constexpr int allOutputs = 0;

    explicit CrosspointModel(DeviceHandle &handle, QObject *parent = nullptr);

    DeviceHandle &handle() const { return m_handle; }
    int outputAt(int row) const { return row < m_handle.model().outputs ? row + 1 : allOutputs; }
    int inputAt(int column) const
    {
        return column < m_handle.model().inputs ? column + 1 : offInput;
    }
    Crosspoint crosspoint(const QModelIndex &index) const;
    /// What is on an output, in a word or two.
    QString sourceText(int output) const;
    /// Empty if the switcher has not said whether the input has a signal.
    std::optional<bool> hasSignal(int input) const;
    /// Does what a click does.
    void activate(const QModelIndex &index);

    int rowCount(const QModelIndex &parent = {}) const override;
    int columnCount(const QModelIndex &parent = {}) const override;
    QVariant data(const QModelIndex &index, int role) const override;
    QVariant headerData(int section, Qt::Orientation orientation, int role) const override;

private:
    /// All that decides what one output's cells show on one level.
    struct LevelState
    {
        Reading reading;
        std::optional<Action> staged;
        std::optional<Action> previewed;
        bool isLocked = false;

        bool operator==(const LevelState &) const = default;
    };

    /// Emits dataChanged() only for rows that differ, since repainting is slow.
    void refresh();
    QString outputText(int output) const;
    QString stateText(const QModelIndex &index) const;
    QString clickText(const QModelIndex &index) const;

    DeviceHandle &m_handle;
    QList<QList<LevelState>> m_shownRows;
    QMap<int, bool> m_shownSignals;
};

} // namespace rackpanel::ui
