#pragma once

#include "core/protocol/models.h"
#include "ui/widgets/controls.h"

#include <QObject>

class QFormLayout;

namespace rackpanel::ui {

class ReadField;

/// A form's rows for the model, and for as many of its keys as leave a choice.
class ModelFields : public QObject
{
    Q_OBJECT

public:
    /// Offers the rows for which `isOffered` holds. `initial` may be null.
    ModelFields(QFormLayout &form, const Model *initial,
                const std::function<bool(const Model &)> &isOffered);

    /// The chosen row with the chosen keys, but for the size.
    const Model &draft() const { return *m_draft; }
    Result<const Model *> model() const;
    /// Does nothing unless its row is offered.
    void setModel(const Model &model);

signals:
    void changed();

private:
    /// Sets every key's field to what `model` has.
    void showKeys(const Model &model);
    void onChoice(const QString &key);

    QFormLayout &m_form;
    ComboBox *m_row;
    ReadField *m_size = nullptr;
    QMap<QString, ComboBox *> m_choices;
    const Model *m_draft = nullptr;
};

} // namespace rackpanel::ui
