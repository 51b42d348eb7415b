#pragma once

#include "ui/relays/card_form.h"
#include "ui/widgets/plain_text.h"

class QGridLayout;
class QPushButton;

namespace rackpanel::ui {

/// All of one card, with a row for each relay: its controls, its settings and its rules.
class CardBench : public QWidget
{
    Q_OBJECT

public:
    explicit CardBench(DeviceHandle &handle);

protected:
    bool event(QEvent *event) override;

private:
    void addRow(QGridLayout &grid, int relay);
    QWidget *createField(int column, int relay);
    QWidget *createFooter();
    void take(int column, ChannelSet relays, const QString &text);
    void refresh();
    void showField(int column, int relay);
    void apply();
    /// Drops from what is unapplied those of `typed` that are in these columns. Returns their
    /// names.
    QString settle(const WindowController::Typed &typed, int firstColumn, int lastColumn);
    void tell(const QString &text, QColor Theme::*colour);

    DeviceHandle &m_handle;
    CardForm m_form;
    /// By column and relay: the field, and the mark beside it.
    QMap<std::pair<int, int>, std::pair<QWidget *, QLabel *>> m_fields;
    /// The rows that are set together.
    ChannelSet m_ticked;
    /// What operator mode hides.
    QList<QWidget *> m_editing;
    PlainLabel *m_facts;
    PlainLabel *m_bypass;
    QPushButton *m_disable;
    PlainLabel *m_status;
    QPushButton *m_apply;
    QPushButton *m_revert;
};

} // namespace rackpanel::ui
