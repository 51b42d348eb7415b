#pragma once

#include "ui/controller/device_handle.h"
#include "ui/controller/edit_dialog.h"
#include "ui/widgets/controls.h"

class QGridLayout;

namespace rackpanel::ui {

class RelayRulesPage;

/// A card's stored delays, button modes, button actions and rules. A field shows what the card
/// reported until the user edits it, and again once the edit has been written and read back.
class CardSettingsDialog : public EditDialog
{
    Q_OBJECT

public:
    CardSettingsDialog(WindowController &controller, const QString &id, QWidget *parent);
    ~CardSettingsDialog() override;

private:
    struct Row
    {
        QLineEdit *delay;
        ComboBox *mode;
        ComboBox *action;
        bool modeEdited = false;
        bool actionEdited = false;
    };

    void addRow(QGridLayout &grid, int number);
    void showCard();
    Result<> apply();
    /// Saves both, and then sends `changes`. `rules` may be null.
    void store(const RackEdit &rules, const QMap<int, QString> &actions,
               const QList<Change> &changes);
    void send(const QList<Change> &changes, const QString &title);
    void askToCopy();
    void askToReset();

    DeviceHandle m_handle;
    QList<Row> m_rows;
    RelayRulesPage *m_rules;
    PlainLabel *m_facts;
    PlainLabel *m_status;
    QPushButton *m_copy;
    QPushButton *m_reset;
};

} // namespace rackpanel::ui
