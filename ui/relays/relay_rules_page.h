#pragma once

#include "ui/controller/device_handle.h"
#include "ui/widgets/controls.h"

class QPushButton;

namespace rackpanel::ui {

class PlainLabel;

/// The part of a card's settings that sets its interlocks and limits.
class RelayRulesPage : public QWidget
{
    Q_OBJECT

public:
    explicit RelayRulesPage(DeviceHandle &handle);

    /// Null if nothing was edited.
    Result<RackEdit> entered() const;
    /// Shows the rules that the rack has, in place of what was edited.
    void reload();
    /// Does that only for the interlocks, and only if someone else has changed them.
    void reloadOutdated();

signals:
    /// The user wants these card buttons disabled.
    void disableAsked(rackpanel::ChannelSet buttons);

private:
    struct Row
    {
        ComboBox *group;
        QLineEdit *pause;
        QLineEdit *limit;
    };

    void loadGroups();
    void loadLimits();
    void onGroupChosen(int relay);
    void refresh();
    ChannelSet membersOf(int group) const;
    /// The card's buttons that can still move a relay which has an interlock or a limit.
    ChannelSet bypassingButtons() const;
    Result<QList<Interlock>> enteredInterlocks() const;
    Result<QMap<int, std::chrono::milliseconds>> enteredLimits() const;

    DeviceHandle &m_handle;
    QList<Row> m_rows;
    PlainLabel *m_bypass;
    QPushButton *m_disable;
    /// What the user's edit of the groups started from.
    QList<Interlock> m_loadedGroups;
    bool m_groupsEdited = false;
};

} // namespace rackpanel::ui
