/// What holds for all inputs of a job.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct ReadOptions {
    /// The CRS of inputs that state none.
    pub default_crs: Option<String>,
    /// Lets GDAL open URLs, databases and files such as VRT that point to other data.
    pub allow_remote: bool,
    /// The longitudes and latitudes of the job. Of a much larger OpenStreetMap extract, only this part is read.
    pub window: Option<geo::Rect>,
}
