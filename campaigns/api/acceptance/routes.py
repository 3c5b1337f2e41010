from campaigns.api.acceptance import criteria, predictions, schedules, trials

ROUTES = [
    ("plans/method/", criteria.RecommendMethod, "recommend-method"),
    ("plans/success-ratio/", criteria.DesignDetection, "success-ratio-plan"),
    ("plans/localisation/", criteria.DesignLocalisation, "localisation-plan"),
    ("plans/mean-duration/", criteria.DesignDuration, "mean-duration-plan"),
]

CAMPAIGN_ROUTES = [
    ("requirements/detection/", criteria.AddDetection, "add-detection"),
    ("requirements/localisation/", criteria.AddLocalisation, "add-localisation"),
    ("requirements/duration/", criteria.AddDuration, "add-duration"),
    ("requirements/prediction/", criteria.AddPredicted, "add-predicted"),
    ("parts-lists/", schedules.PartsListList, "parts-lists"),
    ("parts-lists/upload/", schedules.UploadPartsList, "upload-parts-list"),
    ("parts-lists/<int:pk>/", schedules.PartsListDetail, "parts-list"),
    ("parts-lists/<int:pk>/agree/", schedules.AgreePartsList, "agree-parts-list"),
    ("draws/", schedules.DrawList, "draws"),
    ("schedule/", schedules.Schedule, "schedule"),
    ("trials/", trials.TrialList, "trials"),
    ("trials/bulk/", trials.TrialBulk, "trials-bulk"),
    ("trials/upload/", trials.UploadTrials, "upload-trials"),
    ("trials/<int:pk>/", trials.TrialDetail, "trial"),
    ("trials/<int:pk>/correct/", trials.CorrectTrial, "correct-trial"),
    ("trials/<int:pk>/void/", trials.VoidTrial, "void-trial"),
    ("predictions/", predictions.PredictionList, "predictions"),
    ("predictions/<int:pk>/", predictions.PredictionDetail, "prediction"),
]
